# make run     builds the example for this machine and runs it
# make qemu    builds it for a Cortex-M4F and runs it on an emulated board
# make python  builds a shared library and calls it from Python
BUILD ?= build
CFLAGS ?= -Os -Wall -Wextra -pedantic
SOURCES = app/main.c arm2r/arm2r.c

# With a section each, the linker drops the functions and tables that a program does not use.
CORTEX_M4F = -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -ffunction-sections -fdata-sections

.PHONY: run qemu python clean

run: $(BUILD)/reach
	$<

qemu: $(BUILD)/reach.elf
	qemu-system-arm -M mps2-an386 -nic none -semihosting -display none -kernel $<

python: $(BUILD)/libarm2r.so
	python3 app/reach.py $<

$(BUILD)/libarm2r.so: arm2r/arm2r.c arm2r/arm2r.h
	mkdir -p $(BUILD)
	$(CC) -std=c99 $(CFLAGS) -shared -fPIC $< -lm -o $@

$(BUILD)/reach: $(SOURCES) arm2r/arm2r.h
	mkdir -p $(BUILD)
	$(CC) -std=c99 $(CFLAGS) -Iarm2r $(SOURCES) -lm -o $@

$(BUILD)/reach.elf: $(SOURCES) arm2r/arm2r.h app/startup.c app/mps2.ld
	mkdir -p $(BUILD)
	arm-none-eabi-gcc -std=c99 $(CFLAGS) $(CORTEX_M4F) -Iarm2r $(SOURCES) app/startup.c \
		--specs=rdimon.specs -T app/mps2.ld -Wl,--gc-sections -lm -o $@

clean:
	rm -f $(BUILD)/reach $(BUILD)/reach.elf $(BUILD)/libarm2r.so
