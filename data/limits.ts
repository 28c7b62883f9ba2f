/** What a run refuses. Each is far above real use, and low enough that the refusal comes before memory runs out. */
export const LIMITS = {
  fileMB: 300,
  /** A scenario or a test record. */
  yamlMB: 5,
  /** Its values, with aliases expanded. */
  yamlValues: 2_000_000,
  /** Of YAML, GeoJSON, XML and a drawing's blocks. */
  nesting: 40,
  workbookUnpackedMB: 300,
  /** Any other zip file, with those inside it. One of its files may have `fileMB`. */
  archiveUnpackedMB: 1000,
  archiveEntries: 20_000,
  /** Of a DXF, with its blocks and arcs expanded. */
  drawingEntities: 1_000_000,
  drawingPoints: 10_000_000,
  /** Rows × columns, to a sheet's furthest cell. */
  sheetCells: 30_000_000,
  /** Cells of elevation data in the area of the study. */
  elevationCells: 150_000_000,
  tableRows: 3_000_000,
  cases: 200,
  /** Roads, links, machines and the like, in one case. */
  sources: 100_000,
  namedReceptors: 50_000,
  gridReceptors: 25_000_000,
  /** Receptors × pollutants and periods, over all cases. */
  gridValues: 150_000_000,
  namedValues: 1_000_000,
  /** Under one map. */
  mapTiles: 300,
  /** Past any of these a tile is left blank, and the run goes on. */
  fetchedTiles: 1000,
  tileMB: 2,
  tileSeconds: 15,
  allTilesSeconds: 60,
} as const;
