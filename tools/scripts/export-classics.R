# Writes every planar pattern of spatstat.data as a user would have it, to try explore on: Rscript export-classics.R FOLDER
# Each gets NAME.csv, its maps as NAME-MAP, and NAME.json with its options and the names of its maps.
suppressMessages(library(spatstat))
folder <- commandArgs(TRUE)[1]
write_json <- function(value, name) {
  jsonlite::write_json(value, file.path(folder, name), auto_unbox = TRUE, digits = NA)
  name
}

window_of <- function(window) {
  if (is.rectangle(window)) return(c(window$xrange, window$yrange))
  rings <- as.polygonal(window)$bdry
  closed <- function(ring) cbind(c(ring$x, ring$x[1]), c(ring$y, ring$y[1]))
  holes <- Filter(spatstat.utils::is.hole.xypolygon, rings)
  with_holes <- function(ring) {
    inside <- Filter(function(hole) mean(inside.owin(hole$x, hole$y, owin(poly = ring[c("x", "y")]))) > 0.5, holes)
    lapply(c(list(ring), inside), closed)
  }
  list(type = "MultiPolygon", coordinates = lapply(Filter(Negate(spatstat.utils::is.hole.xypolygon), rings), with_holes))
}

write_map <- function(map, name) {
  if (is.psp(map)) {
    lines <- lapply(seq_len(map$n), function(i) matrix(unlist(map$ends[i, ]), 2, byrow = TRUE))
    return(write_json(list(type = "MultiLineString", coordinates = lines), paste0(name, ".geojson")))
  }
  path <- file.path(folder, paste0(name, ".asc"))
  header <- c(ncols = ncol(map), nrows = nrow(map), xllcorner = map$xrange[1], yllcorner = map$yrange[1],
              dx = map$xstep, dy = map$ystep, NODATA_value = -9999)
  writeLines(paste(names(header), format(header, digits = 15, scientific = FALSE, trim = TRUE)), path)
  write.table(map$v[nrow(map):1, ], path, append = TRUE, na = "-9999", row.names = FALSE, col.names = FALSE)
  basename(path)
}

# A single column of marks has no name in R. These are from the help pages.
mark_names <- c(anemones = "diameter", bronzefilter = "radius", longleaf = "dbh", spruces = "diameter", waka = "dbh",
                bramblecanes = "age class")
maps <- list(
  bei = bei.extra,
  gorillas = gorillas.extra[c("elevation", "slopeangle", "waterdist")],
  clmfires = clmfires.extra$clmcov200[c("elevation", "slope")],
  copper = list(lineaments = copper$SouthLines),
  murchison = list(faults = murchison$faults),
  vesicles = list(activezone = vesicles.extra$activezone)
)
# Of a set of replicates, the first.
patterns <- list(copper = copper$SouthPoints, murchison = murchison$gold, bdspots = bdspots[[1]], flu = flu$pattern[[1]],
                 pyramidal = pyramidal$Neurons[[1]], waterstriders = waterstriders[[1]], simba = simba$Points[[1]],
                 demohyper = demohyper$Points[[1]], cetaceans = cetaceans.extra$patterns[[1]])
for (name in sub(" .*", "", data(package = "spatstat.data")$results[, "Item"])) {
  if (is.ppp(get(name))) patterns[[name]] <- get(name)
}

for (name in names(patterns)) {
  pattern <- patterns[[name]]
  table <- suppressWarnings(as.data.frame(pattern))
  names(table)[names(table) == "marks"] <- if (name %in% names(mark_names)) mark_names[[name]] else "type"
  write.csv(table, file.path(folder, paste0(name, ".csv")), row.names = FALSE, na = "")
  unit <- unitname(pattern)
  options <- list(window = window_of(Window(pattern)))
  if (unit$multiplier == 1 && unit$singular != "unit") options$lengthUnit <- unit$plural
  inputs <- lapply(names(maps[[name]]), function(map) write_map(maps[[name]][[map]], paste0(name, "-", map)))
  write_json(list(options = options, inputs = inputs), paste0(name, ".json"))
}
