# The SIMD worker needs the toolchain that go.mod names. Go fetches it; where it cannot, the installed one serves.
TOOLCHAIN := $(shell sed -n 's/^toolchain //p' go.mod)
export GOTOOLCHAIN := $(shell GOTOOLCHAIN=$(TOOLCHAIN) go version >/dev/null 2>&1 && echo $(TOOLCHAIN) || echo local)
# One set of flags for every build, so that all share their compiled packages. Debugging tables only slow the compiler.
export GOFLAGS += -trimpath -gcflags=all=-dwarf=false

ADDR ?= 127.0.0.1:8080
FUZZTIME ?= 10m
LINTER_VERSION := 2.15.0
LINTER := $(if $(findstring $(LINTER_VERSION),$(shell golangci-lint version 2>/dev/null)),$(shell command -v golangci-lint),build/bin/golangci-lint)
WASM := GOOS=js GOARCH=wasm
IN_NODE = -exec "env -i PATH='$$PATH' $$(go env GOROOT)/lib/wasm/go_js_wasm_exec"
SIMD_PACKAGES = $(sort $(dir $(shell grep -rl --include='*.go' '^//go:build.*goexperiment.simd' ./core ./internal)))
VERSION := $(shell sed -n 's/^const Engine = "\(.*\)"/\1/p' core/analysis/analysis.go)

.PHONY: serve dist quick test lint test-go test-simd test-browser test-slow test-firefox test-shipping fuzz bench replicate package clean

serve: dist
	go run ./cmd/tauscope serve --addr $(ADDR) --site dist

dist:
	go run ./internal/tools/site

# A site for development: sooner built, but larger, and without SIMD.
quick:
	go run ./internal/tools/site -quick

test: lint test-go test-simd test-browser

# The linter includes go vet.
lint: $(LINTER)
	@untidy=$$($$(go env GOROOT)/bin/gofmt -l cmd core internal wasm); [ -z "$$untidy" ] || { echo "run gofmt on: $$untidy"; exit 1; }
	$(LINTER) run --build-tags firefox,shipping ./...
	$(WASM) $(LINTER) run ./wasm/... ./internal/app/...
	$(WASM) GOEXPERIMENT=simd $(LINTER) run $(SIMD_PACKAGES)

build/bin/golangci-lint:
	GOBIN=$(CURDIR)/build/bin go install -ldflags='-s -w' github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(LINTER_VERSION)

test-go:
	go test -vet=off $$(go list ./... | grep -v /internal/browsertest)

test-simd:
	$(WASM) GOEXPERIMENT=simd go test -short $(IN_NODE) $(SIMD_PACKAGES)

test-browser: dist
	TAUSCOPE_SITE=$(CURDIR)/dist go test -vet=off -count=1 -timeout 30m ./internal/browsertest

test-slow:
	TAUSCOPE_SLOW=1 go test -timeout 3h $$(go list ./... | grep -v /internal/browsertest)

test-firefox: dist
	@.ci/need firefox-esr
	TAUSCOPE_SITE=$(CURDIR)/dist go test -count=1 -tags firefox -run Firefox ./internal/browsertest

# Tests the last commit, not the working tree.
test-shipping:
	go test -count=1 -timeout 30m -tags shipping -run Shipping ./internal/browsertest

# Every fuzz target in turn, for FUZZTIME each, and FuzzMethods once for each method.
fuzz:
	@grep -ro --include='*_test.go' '^func Fuzz[A-Za-z0-9]*' . | grep -v FuzzMethods | sed 's|/[^/]*:func | |' | while read package target; do \
		echo "== $$package $$target"; go test -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZTIME) $$package </dev/null || exit 1; done
	@for method in $(basename $(notdir $(wildcard docs/methods/*.md))); do \
		echo "== $$method"; TAUSCOPE_METHOD=$$method go test -run '^$$' -fuzz FuzzMethods -fuzztime $(FUZZTIME) ./core/run || exit 1; done

bench: dist
	@.ci/need chromium r-cran-quantreg r-cran-sandwich r-cran-jsonlite
	TAUSCOPE_SITE=$(CURDIR)/dist go run ./internal/tools/bench $(ARGS)
	$(if $(ARGS),,TAUSCOPE_SITE=$(CURDIR)/dist go run ./internal/tools/loading)

replicate:
	@.ci/need r-cran-quantreg r-cran-sandwich r-cran-survival r-cran-aer r-cran-haven r-cran-jsonlite
	go run ./internal/tools/replicate $(ARGS)

# The site and the command line in one archive. TARGET picks another system: TARGET="GOOS=windows GOARCH=amd64".
package: ARCHIVE = tauscope-$(VERSION)-$(shell $(TARGET) go env GOOS)-$(shell $(TARGET) go env GOARCH)
package: dist
	rm -rf build/$(ARCHIVE)
	$(TARGET) CGO_ENABLED=0 go build -ldflags='-s -w' -o build/$(ARCHIVE)/ ./cmd/tauscope
	cp -R dist docs README.md LICENSE THIRD-PARTY-NOTICES.md dist/LICENCES.txt build/$(ARCHIVE)/
	tar -C build -czf build/$(ARCHIVE).tar.gz $(ARCHIVE)
	@echo build/$(ARCHIVE).tar.gz

clean:
	rm -rf build dist
