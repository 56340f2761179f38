# A plain PGXS build.  The targets at the end work before PGXS is installed.

HERE := $(dir $(lastword $(MAKEFILE_LIST)))
PG_CONFIG ?= pg_config

EXTENSION = pep440
EXTVERSION := $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" $(HERE)pep440.control)
MODULE_big = pep440
OBJS := $(patsubst $(HERE)%.c,%.o,$(sort $(wildcard $(HERE)src/*/*/*.c)))
DATA_built = pep440--$(EXTVERSION).sql
PORTABLE_SQL := $(wildcard $(HERE)sql/portable/*.sql)
PG_CPPFLAGS = -I$(HERE)src -DPEP440_VERSION='"$(EXTVERSION)"'

REGRESS := $(basename $(notdir $(sort $(wildcard $(HERE)sql/*.sql))))
REGRESS_OPTS = --load-extension=pep440
ENCODING = UTF8
NO_LOCALE = 1

SCRIPTED = help demo psql test test-reference test-all test-assert test-frameworks test-install test-windows test-musl test-macos fuzz bench lint dist deb

# A file name reaches the script through the environment, so it stays text.
unexport DATA
demo psql: export PEP440_DATA := $(value DATA)
demo psql: export PEP440_CALLER := $(PWD)

# From here on DATA is PGXS's.
override DATA := $(patsubst $(HERE)%,%,$(wildcard $(HERE)sql/released/*.sql))

ifneq ($(filter-out $(SCRIPTED),$(or $(MAKECMDGOALS),all)),)
PGXS := $(shell $(PG_CONFIG) --pgxs)
ifeq ($(wildcard $(PGXS)),)
$(error PGXS was not found: install PostgreSQL's server development package, or set PG_CONFIG)
endif

# A server built with LLVM asks for bitcode, even where the tools that make it
# are not installed.  PGXS acts on that as it is read, so look first.
configured = $(if $(filter command,$(origin $(1))),$($(1)),$(shell \
	sed -n 's/^$(1)[[:space:]]*=[[:space:]]*//p' $(dir $(PGXS))../Makefile.global))
lacking = $(shell $(1) --version >/dev/null 2>&1 || echo $(1))
LACKING :=
ifeq ($(filter command,$(origin with_llvm))$(call configured,with_llvm),yes)
LACKING := $(or $(call lacking,$(call configured,CLANG)),$(call lacking,$(call configured,LLVM_BINPATH)/llvm-lto))
endif
ifneq ($(LACKING),)
override with_llvm = no
endif

include $(PGXS)

ifneq ($(LACKING),)
all:
	@echo 'pep440 is built without LLVM bitcode, since $(LACKING) is not installed.'
	@echo 'It works the same, but JIT will not inline its functions.'
endif

# JIT would inline the bitcode of an earlier installation in place of this one's code.
ifneq ($(with_llvm),yes)
install uninstall: uninstall-bitcode
uninstall-bitcode:
	$(call uninstall_llvm_module,$(MODULE_big))
endif

$(OBJS) $(OBJS:.o=.bc): $(wildcard $(HERE)src/*/*/*.h) | directories

# The portable edition has a folder of its own, apart from the extension's scripts.
install: install-portable
install-portable:
	$(MKDIR_P) '$(DESTDIR)$(datadir)/pep440'
	$(INSTALL_DATA) $(PORTABLE_SQL) '$(DESTDIR)$(datadir)/pep440/'
uninstall: uninstall-portable
uninstall-portable:
	rm -rf '$(DESTDIR)$(datadir)/pep440'

# A build outside the source tree starts without these.
directories:
	@$(MKDIR_P) $(sort $(dir $(OBJS)))

$(DATA_built): $(sort $(wildcard $(HERE)sql/install/*.sql))
	cat $^ > $@
else
.NOTPARALLEL:
endif

ifneq ($(origin PG_CONFIG),file)
export PG_CONFIG
endif
export PEP440_MAKE := $(MAKE_COMMAND)

help:
	@cat $(HERE)tools/help.txt
demo psql lint dist deb:
	@$(HERE)tools/$@.sh
test test-reference test-all test-assert test-frameworks test-windows test-musl test-macos fuzz bench:
	@$(HERE)test/run.sh $@
test-all: test test-reference
test-install:
	@$(HERE)test/install/run.sh

.PHONY: $(SCRIPTED) directories install-portable uninstall-portable uninstall-bitcode
