# Everything uses the release profile, so that Cranelift is compiled only once.

CARGO ?= cargo
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
PACKAGE := caper-$(VERSION)-x86_64-linux

.PHONY: all example test bench dist clean

all:
	$(CARGO) build --release --locked

example: all
	target/release/caper build examples/queens.scm -o target/queens
	target/queens

test:
	$(CARGO) test --release --locked --no-fail-fast

bench:
	$(CARGO) bench --locked --bench bench --bench imaging --bench pictures --bench photographs \
		--bench workers

dist: all
	rm -rf dist/$(PACKAGE)
	mkdir -p dist/$(PACKAGE)
	cp -R target/release/caper README.md LICENSE docs examples dist/$(PACKAGE)
	cp runtime/graphics/fonts/LICENSE dist/$(PACKAGE)/LICENSE-fonts
	tar -C dist -czf dist/$(PACKAGE).tar.gz $(PACKAGE)
	rm -rf dist/$(PACKAGE)

clean:
	rm -rf target dist
