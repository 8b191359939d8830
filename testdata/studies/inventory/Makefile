# Screens every bridge against a fleet, and gathers the governing rating factors in ratings.csv.
#   make -j                on this machine
#   make HOSTS=hosts.txt   on the machines of a GNU Parallel --sshloginfile
# Either way it does only what is missing or out of date. docs/studies.md has the rest.

BRIDGES ?= bridges
FLEET ?= fleet.csv
COMBO ?= legal
RESULTS ?= results/$(basename $(notdir $(FLEET)))-$(basename $(notdir $(COMBO)))

MAKEFLAGS += --no-builtin-rules
results := $(patsubst $(BRIDGES)/%/.,$(RESULTS)/%.csv,$(wildcard $(BRIDGES)/*/.))

.PHONY: all clean
all: $(results)
ifdef HOSTS
	@mkdir -p $(RESULTS)
	@./spread $(HOSTS) $(BRIDGES) $(FLEET) $(COMBO) $(RESULTS)
endif
	@./gather $(BRIDGES) $(RESULTS) ratings.csv

# A bad bridge does not stop the others: it leaves no result, and `gather` reports it. A bridge's folder
# is a prerequisite so that taking a file out of it counts as a change.
.SECONDEXPANSION:
$(RESULTS)/%.csv: $(BRIDGES)/% $$(wildcard $(BRIDGES)/$$*/*) $(FLEET) $(wildcard $(COMBO)) screen
ifdef HOSTS
	@rm -f $@
else
	@./screen $(BRIDGES) $* $(FLEET) $(COMBO) $(RESULTS) || true
endif

clean:
	rm -rf results ratings.csv
