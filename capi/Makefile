# make               builds libschur.a and libschur.so in target/release
# make install       puts them under PREFIX, with the header and files for pkg-config and CMake
# make uninstall     takes them away again
# make clean         removes all that was built
# make test          tests them from C, C++ and Python; RUN=valgrind runs the C tests under that
# make test-install  installs, builds programs through pkg-config and CMake, and uninstalls
# make test-firmware runs the C tests on an emulated Cortex-M4F and RV32
# make header        regenerates include/schur.h; check-header fails if it is stale
#
# docs/c.md describes the variables.

TARGET :=
CARGO_FLAGS :=
PREFIX ?= /usr/local
LIBDIR := lib

BARE_METAL := $(findstring -none,$(TARGET))
OPT_LEVEL := $(if $(BARE_METAL),s,3)
# Only the shared library needs a C compiler for the target.
SHARED := $(if $(TARGET),no,yes)
CROSS_COMPILE ?= $(if $(filter thumb%,$(TARGET)),arm-none-eabi-)$(if $(filter riscv%-none-elf,$(TARGET)),riscv64-unknown-elf-)

# One `ld` serves both widths of these processors, and takes its input for 64-bit code unless it is told.
ifneq ($(filter riscv32%,$(TARGET)),)
EMULATION := elf32lriscv
else ifneq ($(filter i386-% i586-% i686-%,$(TARGET)),)
EMULATION := elf_i386
else ifneq ($(filter x86_64-%x32,$(TARGET)),)
EMULATION := elf32_x86_64
endif

CARGO_BUILD := cargo build $(TARGET:%=--target %)
OUTPUT := target/$(TARGET:%=%/)release
CARGO_OUTPUT := target/cargo/$(TARGET:%=%/)capi
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' ../Cargo.toml)

# No release breaks the C interface, so the 0 in the shared library's name never changes.
ifeq ($(if $(TARGET),$(findstring -apple-,$(TARGET)),$(filter Darwin,$(shell uname))),)
FORMAT := $(if $(BARE_METAL),bare-elf,elf)
DROP_UNUSED := -Wl,--gc-sections
SHARED_NAME := libschur.so
SONAME := libschur.so.0
LINK_SHARED := -shared -Wl,-soname,$(SONAME),-z,defs
else
FORMAT := mach-o
DROP_UNUSED := -Wl,-dead_strip
SHARED_NAME := libschur.dylib
SONAME := libschur.0.dylib
LINK_SHARED := -dynamiclib -install_name @rpath/$(SONAME)
endif

.PHONY: library install uninstall clean test test-install test-firmware header check-header fresh-header
.NOTPARALLEL:

library:
	CARGO_PROFILE_CAPI_OPT_LEVEL=$(OPT_LEVEL) $(CARGO_BUILD) --profile capi --target-dir target/cargo $(CARGO_FLAGS)
	rm -rf $(OUTPUT)
	CROSS_COMPILE=$(CROSS_COMPILE) EMULATION=$(EMULATION) tools/seal $(FORMAT) $(CARGO_OUTPUT)/libschur.a $(OUTPUT)/libschur.a
ifeq ($(SHARED),yes)
	$(CC) $(LDFLAGS) $(LINK_SHARED) $(CARGO_OUTPUT)/schur.o -o $(OUTPUT)/$(SONAME)
	ln -s $(SONAME) $(OUTPUT)/$(SHARED_NAME)
endif
	rustc --print cfg $(TARGET:%=--target %) >$(OUTPUT)/cfg
	printf '%s\n' $(SETTINGS) >$(OUTPUT)/settings

# Cargo is not on the path under sudo. So `install` builds only if the last build is missing, is older than
# a source, or lacks a setting that this command line asks for.
SOURCES := $(shell find src ../src -name '*.rs') Cargo.toml ../Cargo.toml ../Cargo.lock include/schur.h
VARIABLES := OPT_LEVEL CARGO_FLAGS SHARED
SETTINGS := $(foreach name,$(VARIABLES),'$(name)=$($(name))')
UNMET := $(foreach name,$(VARIABLES),$(if $(findstring command,$(origin $(name))), \
    $(shell grep -qsFx '$(name)=$($(name))' $(OUTPUT)/settings || echo $(name))))

$(OUTPUT)/settings: $(SOURCES) $(if $(strip $(UNMET)),FORCE)
	$(MAKE) library

FORCE:

# Through the environment, so that the shell never reads a path as code.
export DESTDIR PREFIX LIBDIR
PLACE := VERSION=$(VERSION) DROP_UNUSED=$(DROP_UNUSED) SHARED_NAME=$(SHARED_NAME) SONAME=$(SONAME) tools/place

install: $(OUTPUT)/settings
	$(PLACE) install $(OUTPUT)

uninstall:
	$(PLACE) uninstall

clean:
	rm -rf target

test: library
	CC="$(CC)" CXX="$(CXX)" RUN="$(RUN)" tests/host

test-install: library
	CC="$(CC)" tests/installed/run

test-firmware:
	tests/firmware/run thumbv7em-none-eabihf
	tests/firmware/run riscv32imac-unknown-none-elf

header: fresh-header
	cp target/schur.h include/schur.h

check-header: fresh-header
	diff -u include/schur.h target/schur.h

fresh-header:
	mkdir -p target
	tools/header >target/schur.h
