.DEFAULT_GOAL := build
.DELETE_ON_ERROR:
.PHONY: build bin/rmfsync demo demo-stop test lint lint-go lint-java lint-scripts clean

DEMO_DIR := .demo
MVN := mvn --batch-mode --quiet --file plugin/pom.xml
GO_TEST := go test -count=1 -timeout 20m
NEO4J_PACKAGES = $(shell go list -f '{{.ImportPath}} {{.TestImports}} {{.XTestImports}}' ./... | awk '/internal\/neotest[] ]/ {print $$1}')

# $(call need,COMMAND,WHERE TO GET IT) stops with a clear message if a tool is missing.
need = @command -v $(1) >/dev/null || { echo "This needs $(1), which is not on the PATH. Install $(2), then try again." >&2; exit 1; }

build: bin/rmfsync bin/rmfsync-plugin.jar

bin/rmfsync:
	$(call need,go,Go from https://go.dev/dl)
	CGO_ENABLED=0 go build -o $@ ./cmd/rmfsync

bin/rmfsync-plugin.jar: plugin/pom.xml $(shell find plugin/src/main)
	$(call need,javac,a JDK (17 or later))
	$(call need,mvn,Maven)
	$(MVN) package -Dmaven.test.skip
	@mkdir -p bin
	cp plugin/target/rmfsync-plugin.jar $@

demo: build
	@go run ./internal/demo start $(DEMO_DIR)

demo-stop:
	$(call need,go,Go from https://go.dev/dl)
	@go run ./internal/demo stop $(DEMO_DIR)

# Every test on Neo4j 5.26, then those that need a server again on the newer line.
test: build
	$(GO_TEST) -race ./...
	@lines=$$(go run ./internal/neotest/lines) && for line in $$lines; do \
		echo "On Neo4j $$line:"; RMF_TEST_NEO4J=$$line $(GO_TEST) -race $(NEO4J_PACKAGES) || exit; \
	done

lint: lint-go lint-java lint-scripts

lint-go:
	$(call need,golangci-lint,it from https://golangci-lint.run)
	golangci-lint run ./...
	go mod tidy -diff
	GOOS=darwin go build ./...
	GOOS=windows go build ./...

lint-java:
	$(call need,mvn,Maven)
	$(MVN) --activate-profiles lint spotless:check compile

lint-scripts:
	$(call need,shellcheck,it from https://www.shellcheck.net)
	shellcheck .ci/run $(shell git ls-files '*.sh')
	$(call need,actionlint,it from https://github.com/rhysd/actionlint)
	actionlint

clean:
	rm -rf bin dist plugin/target
