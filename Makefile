# Every target installs what it needs into $(LIBRARY), and nothing else. All
# that is built lies under build/.

LIBRARY ?= $(CURDIR)/build/library
export R_LIBS := $(LIBRARY)$(if $(R_LIBS),:$(R_LIBS))

NEED = mkdir -p "$(LIBRARY)" && Rscript tools/install.R

.PHONY: demo test build generate lint format check benchmarks fixtures sanitize
.PHONY: clean
.NOTPARALLEL:

# Test the sunspot numbers for regimes; print the table and write the plot.
demo: build
	@Rscript tools/demo.R

# Run the tests; FILTER=setar runs the files whose names match.
test: build
	@$(NEED) testthat withr
	@Rscript tools/test.R "$(FILTER)"

# Compile what has changed, and install the package into $(LIBRARY).
build:
	@$(NEED)
	@Rscript tools/build.R

# Rewrite NAMESPACE, man/, the Rcpp exports and the compilation units.
generate:
	@$(NEED) roxygen2
	@Rscript tools/generate.R

# Needs clang-format and clang-tidy.
lint: build
	@$(NEED) lintr testthat withr
	@Rscript tools/lint.R
	@bash tools/cpp.sh check-format
	@bash tools/cpp.sh tidy

format:
	@bash tools/cpp.sh format

# R CMD check, apart from the tests. Needs pandoc for the vignettes.
check: build
	@$(NEED) --suggests knitr rmarkdown
	@Rscript tools/check.R

# If your repositories do not list tsDyn, install it from its source first.
benchmarks: build
	@$(NEED) --suggests BAYSTAR
	@Rscript inst/benchmarks/run.R

# Save objects of any new class or format, for later releases to open.
fixtures: build
	@$(NEED) withr
	@Rscript tools/save-fixtures.R

# The tests under AddressSanitizer, UBSan and ThreadSanitizer.
sanitize:
	@$(NEED) testthat withr
	@bash tools/sanitize.sh

# Remove what was built, but keep the packages that were installed.
clean:
	rm -rf $(filter-out build/library,$(wildcard build/*)) build/library/tarstar
