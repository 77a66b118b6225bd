# make               builds target/release/libschur.a
# make install       puts it under PREFIX, with the header and files for pkg-config and CMake
# make test          tests it from C and C++; RUN=valgrind runs the C tests under that
# make test-install  builds a program through pkg-config, and through CMake
# make test-firmware runs the C tests on an emulated Cortex-M4F
# make header        regenerates include/schur.h; check-header fails if it is stale
#
# docs/c.md describes the variables.

TARGET :=
CROSS_COMPILE ?= $(if $(filter thumb%,$(TARGET)),arm-none-eabi-)
CARGO_FLAGS :=
PREFIX ?= /usr/local

BARE_METAL := $(findstring -none,$(TARGET))
OPT_LEVEL := $(if $(BARE_METAL),s,3)
CARGO_BUILD := cargo build $(TARGET:%=--target %)
LIBRARY := target/$(TARGET:%=%/)release/libschur.a
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' ../Cargo.toml)

ifeq ($(if $(TARGET),$(findstring -apple-,$(TARGET)),$(filter Darwin,$(shell uname))),)
FORMAT := $(if $(BARE_METAL),bare-elf,elf)
DROP_UNUSED := -Wl,--gc-sections
else
FORMAT := mach-o
DROP_UNUSED := -Wl,-dead_strip
endif

.PHONY: library install test test-install test-firmware header check-header fresh-header

library:
	CARGO_PROFILE_CAPI_OPT_LEVEL=$(OPT_LEVEL) $(CARGO_BUILD) --profile capi --target-dir target/cargo $(CARGO_FLAGS)
	CROSS_COMPILE=$(CROSS_COMPILE) tools/seal $(FORMAT) target/cargo/$(TARGET:%=%/)capi/libschur.a $(LIBRARY)

ROOT := $(DESTDIR)$(PREFIX)
FILL_IN := sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@VERSION@|$(VERSION)|' -e 's|@DROP_UNUSED@|$(DROP_UNUSED)|'

install: library
	@case "$(PREFIX)" in /*) ;; *) echo "PREFIX must be an absolute path" >&2; exit 1;; esac
	install -d "$(ROOT)/include" "$(ROOT)/lib/pkgconfig" "$(ROOT)/lib/cmake/schur"
	install -m 644 include/schur.h "$(ROOT)/include"
	install -m 644 $(LIBRARY) "$(ROOT)/lib"
	set -e; for file in schur.pc schur-config.cmake schur-config-version.cmake; do \
	    $(FILL_IN) package/$$file.in >target/$$file; \
	done
	install -m 644 target/schur.pc "$(ROOT)/lib/pkgconfig"
	install -m 644 target/schur-config.cmake target/schur-config-version.cmake "$(ROOT)/lib/cmake/schur"

test: library
	CC="$(CC)" CXX="$(CXX)" RUN="$(RUN)" tests/host

test-install:
	$(MAKE) install PREFIX="$(CURDIR)/target/prefix"
	CC="$(CC)" tests/installed/run "$(CURDIR)/target/prefix"

M4F := thumbv7em-none-eabihf

test-firmware:
	$(MAKE) TARGET=$(M4F) CARGO_BUILD="../tests/firmware/cross $(M4F) build"
	tests/firmware/run target/$(M4F)/release/libschur.a

header: fresh-header
	cp target/schur.h include/schur.h

check-header: fresh-header
	diff -u include/schur.h target/schur.h

fresh-header:
	mkdir -p target
	tools/header >target/schur.h
