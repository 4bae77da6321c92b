.PHONY: run test bench build lint

# make run ARGS="my.sumocfg --seeds 10" runs a scenario of your own.
run: build
	@sh scripts/need-sumo.sh
	bin/slipstream run $(ARGS)

test:
	@sh scripts/need-sumo.sh --with-tools
	go test -timeout 30m $(ARGS) ./...

# make bench ARGS="peers growth" measures only those parts.
bench: build
	@sh scripts/need-sumo.sh --with-tools
	go run ./bench $(ARGS)

build:
	go build -o bin/ ./cmd/slipstream

lint:
	go vet ./...
	golangci-lint run ./...

# make dist ARGS=linux/arm64 packs for one system only.
.PHONY: dist
dist:
	@sh scripts/dist.sh $(ARGS)
