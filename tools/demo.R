# How many regimes do the yearly sunspot numbers have? (Hansen 1999)

library(tarstar)

set.seed(1999)
result <- setar_test(2 * (sqrt(1 + sunspot.year) - 1), order = 11)
print(result)

path <- file.path(normalizePath("build"), "sunspots.png")
png(path, width = 1500, height = 1000, res = 130)
plot(result)
invisible(dev.off())
cat("\nThe plot is in ", path, "\n", sep = "")
