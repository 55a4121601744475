# The C core without Python: `make` builds build/librobust_coloring.a, and `make check` tests it.
BUILD ?= build
CFLAGS ?= -O3
FUZZ_RUNS ?= 200000
# RUN goes before each test, to run it in an emulator, and EXE is the suffix of a program.
RUN ?=
EXE ?=
# For check-python. It needs the `test` extra, which `python3 run.py test` installs.
PYTHON ?= $(CURDIR)/.venv/bin/python

CORE_FLAGS = -std=c11 -ffp-contract=off -Icsrc/include -pthread $(CPPFLAGS)
STRICT = -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Werror
SOURCES = $(wildcard csrc/*/*.c csrc/*/*/*.c)
LIBRARY = $(BUILD)/librobust_coloring.a
TESTS = $(basename $(notdir $(wildcard tests/c/test_*.c)))
THREAD_TESTS = $(filter test_threads test_states test_presolve test_rounds,$(TESTS))

$(LIBRARY): $(SOURCES:%.c=$(BUILD)/plain/%.o)
	rm -f $@ && $(AR) qcs $@ $^

# Three builds of the core and its tests: as it ships, and two with sanitizers that cannot be combined.
CHECKED = $(STRICT) -O1 -g1 -fno-sanitize-recover=all
plain_FLAGS = $(CFLAGS) -fPIC
memory_FLAGS = $(CHECKED) -fsanitize=address,undefined,float-cast-overflow -DRC_DEBUG -fPIC
threads_FLAGS = $(CHECKED) -fsanitize=thread
# ThreadSanitizer cannot start under wide address randomization.
threads_RUN = setarch -R
# A test that makes allocations fail does so by defining this function.
wrapped = $(if $(shell grep -l __wrap_calloc tests/c/$(1).c),-Xlinker --wrap=calloc)

define RULES
$(BUILD)/$(1)/%.o: %.c
	@mkdir -p $$(@D)
	$$(CC) $$(CORE_FLAGS) $$($(1)_FLAGS) -MMD -MP -c $$< -o $$@

$(BUILD)/$(1)/bin/%$(EXE): $(BUILD)/$(1)/tests/c/%.o $(SOURCES:%.c=$(BUILD)/$(1)/%.o)
	@mkdir -p $$(@D)
	$$(CC) $$(CORE_FLAGS) $$($(1)_FLAGS) $$(LDFLAGS) $$(call wrapped,$$*) $$^ -o $$@ -lm

# For example, `make memory-test_core`.
$(1)-%: $(BUILD)/$(1)/bin/%$(EXE)
	$$($(1)_RUN) $$(RUN) $$< $$(ARGUMENTS)

-include $(wildcard $(BUILD)/$(1)/*/*/*.d $(BUILD)/$(1)/*/*/*/*.d)
endef
$(foreach kind,plain memory threads,$(eval $(call RULES,$(kind))))

memory-fuzz_text: ARGUMENTS = $(FUZZ_RUNS)

# The longest come first, so that none is left to run alone.
check: $(addprefix threads-,$(THREAD_TESTS)) $(addprefix memory-,$(filter-out test_threads,$(TESTS)) fuzz_text) \
       check-programs check-vectors

# Without sanitizers, for other systems.
check-plain: $(addprefix plain-,$(TESTS))

# The examples, and those of the first release. The old ones must work when compiled afresh, and also when compiled
# with the header of their day, which lies beside them, and merely linked again.
PROGRAM = $(BUILD)/program$(EXE)
C_PROGRAM = $(CC) $(CORE_FLAGS) $(STRICT) -x c $(1) -x none $(LIBRARY) -lm -o $(PROGRAM) && \
            $(PROGRAM) | grep 'rigidity 0.0775'
CXX_PROGRAM = $(CXX) -std=c++17 -Wall -Wextra -Werror -Icsrc/include -pthread -x c++ $(1) -x none $(LIBRARY) \
              -o $(PROGRAM) && $(PROGRAM) | grep 'rigidity 4$$'

check-programs: $(LIBRARY)
	$(call C_PROGRAM,examples/embedding/solve.c)
	$(call CXX_PROGRAM,examples/embedding/solve.cpp)
	cp tests/c/released/solve.c tests/c/released/solve.cpp $(BUILD)
	$(call C_PROGRAM,$(BUILD)/solve.c)
	$(call CXX_PROGRAM,$(BUILD)/solve.cpp)
	$(call C_PROGRAM,tests/c/released/solve.c)
	$(call CXX_PROGRAM,tests/c/released/solve.cpp)
	$(CC) $(CORE_FLAGS) $(STRICT) -fsyntax-only tests/c/released/declarations.c

# The answers with -DRC_NO_AVX2 or -DRC_NO_SIMD. Only the files that depend on those are compiled again.
VECTOR_SOURCES = $(patsubst $(BUILD)/plain/%.d,%.c,$(shell grep -l base/vectors.h $(SOURCES:%.c=$(BUILD)/plain/%.d)))

$(BUILD)/answers-%$(EXE): $(BUILD)/plain/tests/c/answers.o $(LIBRARY)
	$(CC) $(CORE_FLAGS) $(CFLAGS) -DRC_$* $< $(VECTOR_SOURCES) $(LIBRARY) -o $@ -lm

check-vectors: $(BUILD)/plain/bin/answers$(EXE) $(BUILD)/answers-NO_AVX2$(EXE) $(BUILD)/answers-NO_SIMD$(EXE)
	$< > $(BUILD)/answers.txt
	$(BUILD)/answers-NO_AVX2 | diff $(BUILD)/answers.txt -
	$(BUILD)/answers-NO_SIMD | diff $(BUILD)/answers.txt -
	@echo "answers: ok"

# A quick share of the Python tests, on a copy of the package whose core is the memory build.
PYTHON_TESTS ?= tests/applications/test_groups.py tests/methods/test_search_terms.py \
                tests/applications/test_groups_goals.py::test_batches_have_even_cells_means_and_deviations \
                $(addprefix tests/methods/test_search.py::test_,results_are_true_on_small_instances \
                  a_proper_start_is_never_made_worse a_tight_planted_graph_is_colored full_tables_are_seated_well)
SANITIZED = $(abspath $(BUILD))/python
PYTHON_HEADERS = $(shell $(PYTHON) -c "import sysconfig; print(sysconfig.get_path('include'))")
# Python is not linked with the sanitizer, which must come first, and must find C++'s library to follow exceptions.
PRELOAD = $(foreach library,libasan.so libstdc++.so,$(shell $(CC) -print-file-name=$(library)))

$(SANITIZED)/_core.c: $(wildcard robust_coloring/*.pyx robust_coloring/*.px[di])
	@mkdir -p $(@D)
	$(PYTHON) -m cython robust_coloring/_core.pyx -o $@

# The binding is generated code, which is neither worth optimizing nor free of warnings.
$(SANITIZED)/_core.o: $(SANITIZED)/_core.c $(wildcard csrc/*/*.h csrc/*/*/*.h)
	$(CC) $(CORE_FLAGS) -Icsrc -I$(PYTHON_HEADERS) -O0 -g1 -w -fsanitize=address -DRC_DEBUG -fPIC -c $< -o $@

$(SANITIZED)/_core.so: $(SANITIZED)/_core.o $(SOURCES:%.c=$(BUILD)/memory/%.o)
	$(CC) $(CORE_FLAGS) $(memory_FLAGS) $(LDFLAGS) -shared $^ -o $@ -lm

check-python: $(SANITIZED)/_core.so
	rm -rf $(SANITIZED)/robust_coloring && cp -R robust_coloring $(SANITIZED)
	rm -f $(SANITIZED)/robust_coloring/_core*.so && cp $< $(SANITIZED)/robust_coloring
	cd $(SANITIZED) && PYTHONPATH=$(SANITIZED) LD_PRELOAD="$(PRELOAD)" ASAN_OPTIONS=detect_leaks=0 \
	    $(PYTHON) -m pytest --quiet --capture=sys $(addprefix $(CURDIR)/,$(PYTHON_TESTS))

.PHONY: check check-plain check-programs check-python check-vectors
.SECONDARY:
