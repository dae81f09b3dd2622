package main

import (
	"context"
	"fmt"
	"log/slog"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"
)

// Bytes become base 64 in River's JSON.
type args struct {
	Number int64  `json:"number"`
	Text   string `json:"text,omitempty"`
	Bytes  []byte `json:"bytes,omitempty"`
}

func (args) Kind() string { return "job" }

// A rig is River on a database of its own. It has no prefetch, so it gets as many workers instead.
type rig struct {
	pool   *pgxpool.Pool
	client *river.Client[pgx.Tx]
}

var ctx = context.Background()

func startRig(port, name string, shape shape, onJob func()) *rig {
	server := "postgres://postgres@127.0.0.1:" + port + "/"
	admin := must(pgx.Connect(ctx, server+"postgres"))
	must(admin.Exec(ctx, "CREATE DATABASE "+name))
	check(admin.Close(ctx))
	pool := must(pgxpool.New(ctx, server+name+"?pool_max_conns=32"))
	driver := riverpgxv5.New(pool)
	quiet := slog.New(slog.DiscardHandler)
	migrator := must(rivermigrate.New(driver, &rivermigrate.Config{Logger: quiet}))
	must(migrator.Migrate(ctx, rivermigrate.DirectionUp, nil))

	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(func(ctx context.Context, job *river.Job[args]) error {
		onJob()
		return river.RecordOutput(ctx, map[string]int64{"number": job.Args.Number})
	}))
	queues := map[string]river.QueueConfig{}
	for i := range shape.queues {
		queues[fmt.Sprint("q", i)] = river.QueueConfig{MaxWorkers: shape.inFlight}
	}
	client := must(river.NewClient(driver, &river.Config{
		Queues:  queues,
		Workers: workers,
		Logger:  quiet,
		// The default of 100 ms would limit ten workers to 100 jobs a second.
		FetchCooldown:     river.FetchCooldownMin,
		FetchPollInterval: 100 * time.Millisecond,
	}))
	check(client.Start(ctx))
	return &rig{pool, client}
}

func (r *rig) enqueue(queue int64, jobs []args) {
	options := &river.InsertOpts{Queue: fmt.Sprint("q", queue)}
	if len(jobs) == 1 {
		must(r.client.Insert(ctx, jobs[0], options))
		return
	}
	batch := make([]river.InsertManyParams, len(jobs))
	for i, job := range jobs {
		batch[i] = river.InsertManyParams{Args: job, InsertOpts: options}
	}
	must(r.client.InsertManyFast(ctx, batch))
}

func (r *rig) isSettled() (settled bool) {
	query := "SELECT NOT EXISTS (SELECT FROM river_job WHERE state IN ('available', 'running'))"
	check(r.pool.QueryRow(ctx, query).Scan(&settled))
	return settled
}

func (r *rig) tidy() {
	must(r.pool.Exec(ctx, "TRUNCATE river_job CASCADE"))
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}
