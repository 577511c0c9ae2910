# make            build/board.elf and build/board.hex for the chip, and build/simulator.elf for mspdebug's simulator
# make test       the C tests, on this computer
# make size       flash and RAM use
# make lint       clang-format and clang-tidy

BAUD ?= 115200
# These two are for a board with no gateway: the reading at the ADC's full scale, and the slack in a pulse's width.
FULL_SCALE ?= 100
TOLERANCE_US ?= 50

BUILD ?= build
MSP430MCU ?= /usr/msp430
CLANG ?= clang
LLD ?= ld.lld
OBJCOPY ?= llvm-objcopy
SANITIZE ?= -fsanitize=address,undefined -fno-sanitize-recover=all

SETTINGS := -DBAUD=$(BAUD)UL -DFULL_SCALE=$(FULL_SCALE) -DTOLERANCE_US=$(TOLERANCE_US)
COMMON := -std=gnu11 -Wall -Wextra -Wshadow -Wno-missing-field-initializers -Werror -Icore $(SETTINGS)
CHIP := --target=msp430 -D__MSP430F5438A__ -ffreestanding -nostdlibinc -isystem $(MSP430MCU)/include -Iport/msp430
HOST := -Itests -Iport/board

CORE := $(filter-out core/fixed.c,$(wildcard core/*.c))
SHARED := $(CORE) $(wildcard port/msp430/*.c port/msp430/*.S)
TESTS := $(wildcard core/*.c tests/*.c) port/board/radio.c
HEADERS := $(wildcard core/*.h port/*/*.h tests/*.h)
objects = $(patsubst %,$(BUILD)/%.o,$(1))

.PHONY: all test size lint clean FORCE
all: $(BUILD)/board.elf $(BUILD)/board.hex $(BUILD)/simulator.elf

$(BUILD)/board.elf: $(call objects,$(SHARED) $(wildcard port/board/*.c)) \
    $(MSP430MCU)/lib/ldscripts/msp430f5438a/periph.x
$(BUILD)/simulator.elf: $(call objects,$(SHARED) port/simulator/port.c) port/simulator/registers.ld

$(BUILD)/%.elf: port/msp430/link.ld
	$(LLD) -m msp430elf --nmagic --gc-sections -T $^ -o $@

$(BUILD)/board.hex: $(BUILD)/board.elf
	$(OBJCOPY) -O ihex $< $@

$(BUILD)/%.c.o: %.c $(HEADERS) $(BUILD)/settings
	@mkdir -p $(@D)
	$(CLANG) $(CHIP) $(COMMON) -O2 -ffunction-sections -fdata-sections -c $< -o $@

$(BUILD)/%.S.o: %.S
	@mkdir -p $(@D)
	$(CLANG) --target=msp430 -c $< -o $@

# Changes when a setting does, so that `make BAUD=57600` rebuilds.
$(BUILD)/settings: FORCE
	@mkdir -p $(@D)
	@echo '$(SETTINGS)' | cmp -s - $@ || echo '$(SETTINGS)' > $@

$(BUILD)/tests: $(TESTS) $(HEADERS) $(BUILD)/settings
	$(CC) $(COMMON) $(HOST) -O1 -g $(SANITIZE) $(TESTS) -lm -o $@

test: $(BUILD)/tests
	$< tests/vectors.txt

size: $(BUILD)/board.elf
	llvm-size -A $< | grep -E '^\.(text|vectors|bss)'

lint:
	clang-format --dry-run -Werror $(wildcard core/*.[ch] port/*/*.[ch] tests/*.[ch])
	clang-tidy --quiet $(wildcard core/*.c port/*/*.c) -- $(CHIP) $(COMMON)
	clang-tidy --quiet $(wildcard tests/*.c) -- $(COMMON) $(HOST)

clean:
	rm -rf $(BUILD)
