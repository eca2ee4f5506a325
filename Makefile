# Each target installs the system packages and tools that it lacks: see docs/install.md.

SHELL := /usr/bin/env bash
.SHELLFLAGS := -eu -o pipefail -c
.DEFAULT_GOAL := build
.NOTPARALLEL:

# Outside the checkout, so that one copy of each tool serves every clone.
export KEDGE_TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/kedge-tools
export PATH := $(KEDGE_TOOLS)/go/bin:$(PATH)

# cgo's probing of the OpenGL bindings takes gcc several times as long as clang, and half of
# that goes on its diagnostics. These are expanded for each recipe, so after the setup.
ifeq ($(origin CC),default)
CC = $(shell command -v clang >/dev/null && echo clang || echo gcc)
endif
CGO_CFLAGS ?= -O2 -g$(if $(findstring gcc,$(CC)), -fno-diagnostics-show-caret -ftrack-macro-expansion=0)
export CC CGO_CFLAGS

LINT_VERSION := v2.15.0
LINT := $(KEDGE_TOOLS)/golangci-lint-$(LINT_VERSION)/golangci-lint

LIBRARY := ./algo/... ./meshio/...
# -race or another platform would rebuild OpenGL's bindings, which takes minutes, so they get only these.
CGO_FREE := $(LIBRARY) ./render/scene ./app/session ./app/cargo ./app/view ./app/chart ./app/workbench ./app/batch ./app/dataset ./app/study/... ./app/internal/...

BENCH ?= .
BENCH_PACKAGES ?= $(LIBRARY) ./render/... ./app/...

SETUP := setup-go setup-portable setup-build setup-test setup-deb setup-zip

.PHONY: build run test race lint static portable bench package deb zip clean $(SETUP)

build: setup-build
	go build -o kedge .

run: build
	./kedge demo

# The window's tests build the program themselves, which Go's test cache does not see.
test: setup-test
	go test -count=1 -timeout 30m ./...

race: setup-build
	go test -race -short -timeout 40m $(CGO_FREE)

lint: $(LINT) setup-build
	@unformatted=$$(gofmt -l .); [ -z "$$unformatted" ] || { echo "gofmt would change:"; echo "$$unformatted"; exit 1; }
	go vet ./...
	$(LINT) run

$(LINT): | setup-build
	GOBIN=$(@D) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

# Without cgo the program has its commands, and neither window nor pictures.
static: setup-go
	CGO_ENABLED=0 go build -ldflags '-s -w' -o dist/kedge-static-$$(go env GOARCH) .

portable: setup-portable
	CGO_ENABLED=0 go test -run WithoutCgo ./app/cli
	CGO_ENABLED=0 GOOS=linux GOARCH=arm64 go build -o /dev/null .
	[ $$(uname) != Linux ] || CGO_ENABLED=0 GOARCH=arm64 go test -exec qemu-aarch64 ./algo/internal/numeric/simd ./algo/internal/numeric/arap
	CGO_ENABLED=0 GOOS=darwin GOARCH=arm64 go vet $(CGO_FREE) ./app/cli
	CGO_ENABLED=0 GOOS=windows GOARCH=amd64 go vet $(CGO_FREE) ./app/cli

# One package at a time, so that benchmarks do not compete for the cores.
bench: setup-test
	go test -p 1 -timeout 60m -run '^$$' -bench '$(BENCH)' -benchmem $(BENCH_PACKAGES)

package: deb zip

deb: setup-deb
	app/packaging/build-deb dist

zip: setup-zip
	app/packaging/build-zip dist

clean:
	rm -rf kedge dist

# The setup installs no clang for a user who has set CC.
$(SETUP): setup-%:
	@.ci/setup $* $(if $(filter file,$(origin CC)),,own-compiler)
