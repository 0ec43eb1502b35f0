PREFIX ?= /usr/local
CARGO ?= cargo
TARGET = $(or $(CARGO_TARGET_DIR),target)
RELEASE = $(TARGET)/release
BIN = $(DESTDIR)$(PREFIX)/bin
SHARE = $(DESTDIR)$(PREFIX)/share

.PHONY: build test test-cross test-install lint bench fuzz install uninstall need-cross

build:
	$(CARGO) build --release --locked --bin ttc --bin ttc-run

# gforth is the oracle, and QEMU runs the firmware.
test:
	scripts/need gforth cc=gcc,libc6-dev size=binutils qemu-system-arm
	$(CARGO) test --locked --workspace --no-fail-fast
	examples/firmware/run.sh

need-cross:
	scripts/need qemu-aarch64=qemu-user aarch64-linux-gnu-gcc=gcc-aarch64-linux-gnu,libc6-dev-arm64-cross \
		riscv64-linux-gnu-gcc=gcc-riscv64-linux-gnu,libc6-dev-riscv64-cross

# Every conformance test as an executable for every processor.
test-cross: need-cross
	TTC_CROSS=all $(CARGO) test --locked --workspace --test conformance

test-install:
	scripts/test-install

# The fuzz targets get the workspace's versions, and are not linked, so libFuzzer need not be built. The firmware's
# script lints the firmware.
lint:
	$(CARGO) fmt --all --check
	rustfmt --check --edition 2024 fuzz/targets/*.rs examples/firmware/src/main.rs
	$(CARGO) clippy --locked --workspace --all-targets -- -D warnings
	$(CARGO) clippy --locked -p ttc-runtime --no-default-features -- -D warnings
	$(CARGO) check --locked -p ttc-compiler --no-default-features
	$(CARGO) check --locked -p ttc-compiler --no-default-features --features cli
	cp Cargo.lock fuzz/Cargo.lock
	CUSTOM_LIBFUZZER_PATH=./libfuzzer.a $(CARGO) clippy --manifest-path fuzz/Cargo.toml --target-dir $(TARGET) -- -D warnings

bench:
	scripts/need gforth gcc=gcc,libc6-dev
	$(CARGO) run --release --locked --bin bench -- $(ARGS)

# Twenty minutes for each target, or SECONDS.
fuzz:
	for target in source image differential; do fuzz/run $$target $(SECONDS) || exit; done

install: build
	install -d $(BIN) $(SHARE)/man/man1 $(SHARE)/bash-completion/completions $(SHARE)/zsh/site-functions \
		$(SHARE)/fish/vendor_completions.d
	install $(RELEASE)/ttc $(RELEASE)/ttc-run $(BIN)
	$(RELEASE)/ttc generate man > $(SHARE)/man/man1/ttc.1
	$(RELEASE)/ttc generate bash > $(SHARE)/bash-completion/completions/ttc
	$(RELEASE)/ttc generate zsh > $(SHARE)/zsh/site-functions/_ttc
	$(RELEASE)/ttc generate fish > $(SHARE)/fish/vendor_completions.d/ttc.fish

uninstall:
	rm -f $(BIN)/ttc $(BIN)/ttc-run $(SHARE)/man/man1/ttc.1 $(SHARE)/bash-completion/completions/ttc \
		$(SHARE)/zsh/site-functions/_ttc $(SHARE)/fish/vendor_completions.d/ttc.fish
