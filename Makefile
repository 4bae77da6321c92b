.PHONY: run test race api bench build lint

# make run ARGS="my.sumocfg --seeds 10" runs a scenario of your own.
run: build
	@sh scripts/need-sumo.sh
	bin/slipstream run $(ARGS)

# Go's test cache does not notice another SUMO, so -count=1 turns it off.
test:
	@sh scripts/need-sumo.sh --with-tools
	go test -count=1 -timeout 30m $(ARGS) ./...

# The packages that start goroutines, or hold state that runs share.
CONCURRENT = ./internal/experiment ./internal/resultdir ./internal/report ./internal/doctor ./internal/slurm \
	./internal/slopestore ./internal/socket ./study ./sumo ./traci

# The last line checks the whole command, which makes runs and draws figures in parallel.
race:
	@sh scripts/need-sumo.sh --with-tools
	go test -count=1 -timeout 30m -race -short $(ARGS) $(CONCURRENT)
	go test -count=1 -timeout 30m -race -run Register ./platoon
	go test -count=1 -timeout 30m -race -run StoredFolders/sweep ./internal/acceptance

api:
	@sh scripts/check-api.sh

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
