PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
# Every tenth mutant of each function. MUTANTS= takes all.
MUTANTS ?= '*__mutmut_*3'

.PHONY: demo test test-lowest test-installation test-windows compare-windows test-weblate mutate lint bench bench-projects clean

demo: $(VENV)/.run
	@rm -rf build/demo && mkdir -p build/demo && cp -R locales examples/simplon.xml build/demo/
	@cd build/demo && for command in \
		"extract simplon.xml" "status" "check simplon.xml" "merge simplon.xml -o translated.xml" \
		"report simplon.xml -o review.html"; \
	do printf '\n$$ railml-i18n %s\n' "$$command"; ../../$(BIN)/railml-i18n $$command || exit; done
	@printf '\nThe stations and notices in build/demo/translated.xml:\n\n'
	@sed -n '/<operationControlPoints>/,/<\/operationControlPoints>/p; /<annotations>/,/<\/annotations>/p' \
		build/demo/translated.xml
	@printf '\nA week later, a train has another destination and a connection another platform:\n'
	@cd build/demo && cp -R locales last-week && \
		sed 's/Schnellzug nach Brig/Schnellzug nach Sitten/; s/Gleis 3 wartet bis zu 5/Gleis 7 wartet bis zu 10/' \
		simplon.xml > next-week.xml
	@cd build/demo && for command in "extract next-week.xml --verbose" "suggest --verbose"; \
	do printf '\n$$ railml-i18n %s\n' "$$command"; ../../$(BIN)/railml-i18n $$command || exit; done
	@printf '\nA reviewer approves the French drafts. This is what passengers will see differently:\n'
	@cd build/demo && sed '/^#, fuzzy$$/d; /^#| /d' locales/fr.po > reviewed.po && mv reviewed.po locales/fr.po
	@cd build/demo && printf '\n$$ railml-i18n diff last-week\n' && ../../$(BIN)/railml-i18n diff last-week
	@printf '\nA passenger reports a wrong word, and it is put right:\n'
	@cd build/demo && for command in 'show "uscita sud"' 'correct "Uscita sud" "Uscita lato sud" -l it' \
		'merge next-week.xml -o translated.xml'; \
	do printf '\n$$ railml-i18n %s\n' "$$command"; eval "../../$(BIN)/railml-i18n $$command" || exit; done
	@grep "Uscita" build/demo/translated.xml

test: $(VENV)/.test
	$(BIN)/pytest --numprocesses auto

test-lowest: $(VENV)/.test
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python build/lowest
	$(BIN)/uv pip compile --quiet --python build/lowest --resolution lowest-direct --no-deps \
		--extra deepl --extra openai pyproject.toml > build/lowest/versions.txt
	$(BIN)/uv pip install --quiet --python build/lowest --constraints build/lowest/versions.txt --editable '.[test]'
	build/lowest/bin/pytest --numprocesses auto --hypothesis-profile brief --ignore tests/test_stories.py

test-installation: $(VENV)/.test
	$(BIN)/pytest --numprocesses auto -m installation

test-windows: $(VENV)/.run
	tools/windows/run test $(PYTEST_FLAGS)

compare-windows: $(VENV)/.test
	tools/windows/run compare

test-weblate: $(VENV)/.run
	PYTHON=$(PYTHON) tools/weblate/run

mutate: $(VENV)/.mutate
	$(BIN)/mutmut run $(MUTANTS)
	$(BIN)/mutmut results | grep -v 'not checked'

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict railml_i18n
	$(BIN)/lint-imports --no-cache

bench: $(VENV)/.run
	$(BIN)/python benchmarks/run.py $(BENCH_FLAGS)

bench-projects: $(VENV)/.run
	$(BIN)/python benchmarks/projects.py $(BENCH_FLAGS)

clean:
	rm -rf $(VENV) build dist mutants

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.test $(VENV)/.lint $(VENV)/.mutate: $(VENV)/.%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@
