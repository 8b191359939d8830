# Designs a deck for each file of spans/ and each haunch, and gathers their weights in weights.csv.
#   make -j                      the 28 designs of Willcock (1966), chapter 6
#   make -j HAUNCHES='0.75 1'    other haunches
# It does only what is missing or out of date. docs/prestress.md has the rest.

HAUNCHES ?= 0 0.5 1 1.5 2 3 4
RATIOS ?= $(sort $(basename $(notdir $(wildcard spans/*.json))))

MAKEFLAGS += --no-builtin-rules
# A design is named RATIO_HAUNCH.
designs := $(foreach ratio,$(RATIOS),$(addprefix $(ratio)_,$(HAUNCHES)))
inputs := $(designs:%=inputs/%.json)
results := $(designs:%=results/%.csv)
ratio = $(word 1,$(subst _, ,$*))
haunch = $(word 2,$(subst _, ,$*))

.PHONY: all clean
.SECONDEXPANSION:

# Gathering always runs, since no file's date shows that the list of designs has changed.
all: $(results)
	@./gather published.csv weights.csv $(results)

$(inputs): inputs/%.json: deck.json.in spans/$$(ratio).json
	@mkdir -p inputs
	@sed "s/@spans@/$$(tr -d '\r\n' <spans/$(ratio).json)/; s/@haunch@/$(haunch)/" $< >$@.part
	@mv $@.part $@

# A new build of the tool is a change too.
$(results): results/%.csv: inputs/%.json $(shell command -v prestress)
	@mkdir -p results
	prestress $< --table summary --format csv -o $@

clean:
	rm -rf inputs results weights.csv
