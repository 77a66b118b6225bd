# make               builds target/release/libschur.a
# make test          runs the C and C++ tests; RUN=valgrind runs the C test under it
# make header        regenerates include/schur.h; check-header fails if it is stale

LIBRARY := target/release/libschur.a
WARNINGS := -Wall -Wextra -Wpedantic -Werror
# cbindgen must expand the macros, which stable Rust does only with this variable.
CBINDGEN := RUSTC_BOOTSTRAP=1 cbindgen --quiet

.PHONY: library test header check-header

library:
	cargo build --release --target-dir target

test: library
	$(CC) -std=c99 $(WARNINGS) -g -Iinclude tests/test.c $(LIBRARY) -o target/test
	$(RUN) target/test
	! nm target/test | grep panicking
	rustc --edition 2024 --crate-type staticlib tests/neighbour.rs -o target/libwith_std.a
	rustc --edition 2024 --crate-type staticlib --cfg bare -Cpanic=abort -Copt-level=s -Clto tests/neighbour.rs -o target/libbare.a
	set -e; for libraries in \
	    "$(LIBRARY) target/libwith_std.a" "target/libwith_std.a $(LIBRARY)" \
	    "$(LIBRARY) target/libbare.a" "target/libbare.a $(LIBRARY)"; do \
	    $(CXX) -std=c++11 $(WARNINGS) -Iinclude tests/beside.cpp $$libraries -pthread -ldl -o target/beside; \
	    target/beside; \
	done

header:
	$(CBINDGEN) --output include/schur.h

check-header:
	$(CBINDGEN) | diff -u include/schur.h -
