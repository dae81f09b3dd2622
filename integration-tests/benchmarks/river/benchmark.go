// The workloads and the method of `casaba bench`, on River.
// Usage: WARM_UP=SECONDS river PORT [WORKLOAD...]
package main

import (
	"crypto/rand"
	"encoding/base64"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

const (
	roundTime, coldTime  = 2 * time.Second, 5 * time.Second
	samples, warmUpScale = 1000, 4
	starts               = 1 << 20
)

type shape struct {
	name                    string
	queues                  int64
	inFlight                int
	producers, batch, bytes int64
}

var shapes = []shape{
	{"cold_start", 1, 1000, 1, 1000, 100},
	{"pickup", 1, 10, 1, 1, 100},
	{"ten_slots", 1, 10, 1, 1000, 100},
	{"bulk", 1, 1000, 1, 1000, 100},
	{"everyday", 20, 10, 64, 1, 1000},
	{"singles", 1, 1000, 64, 1, 100},
	{"bytes_10k", 1, 1000, 1, 100, 10_000},
	{"bytes_100k", 1, 100, 1, 10, 100_000},
	{"bytes_1m", 1, 10, 1, 1, 1_000_000},
}

var noise = make([]byte, 2*starts)

type driver struct {
	shape
	rig                *rig
	sent, handled      atomic.Int64
	caughtUp           chan struct{}
	lastJobs, lastRate float64
}

func (d *driver) onJob() {
	if d.handled.Add(1) == d.sent.Load() {
		select {
		case d.caughtUp <- struct{}{}:
		default:
		}
	}
}

func (d *driver) sendOneRequest() {
	first := d.sent.Add(d.batch) - d.batch
	jobs := make([]args, d.batch)
	for i := range jobs {
		jobs[i].Number = first + int64(i)
		bytes := noise[jobs[i].Number*104_729%starts:][:d.bytes]
		if d.bytes > 1000 {
			jobs[i].Bytes = bytes
		} else {
			jobs[i].Text = base64.URLEncoding.EncodeToString(bytes)[:d.bytes]
		}
	}
	d.rig.enqueue(first%d.queues, jobs)
}

func (d *driver) awaitHandled() {
	for d.handled.Load() < d.sent.Load() {
		<-d.caughtUp
	}
}

func (d *driver) produce(requests *atomic.Int64) {
	var producers sync.WaitGroup
	for range d.producers {
		producers.Go(func() {
			for requests.Add(-1) >= 0 {
				d.sendOneRequest()
			}
		})
	}
	producers.Wait()
	d.awaitHandled()
	for !d.rig.isSettled() {
		time.Sleep(time.Millisecond)
	}
}

func (d *driver) coldStart() float64 {
	var requests, handled atomic.Int64
	requests.Store(math.MaxInt64)
	time.AfterFunc(coldTime, func() {
		handled.Store(d.handled.Load())
		requests.Store(0)
	})
	d.produce(&requests)
	return float64(handled.Load()) / coldTime.Seconds()
}

func (d *driver) throughput(length time.Duration) map[string]float64 {
	wanted := int64(min(10*d.lastJobs, d.lastRate*length.Seconds()))
	var requests atomic.Int64
	requests.Store(max(1, wanted/(d.producers*d.batch)) * d.producers)
	d.lastJobs = float64(requests.Load() * d.batch)
	d.rig.tidy()
	start := time.Now()
	d.produce(&requests)
	d.lastRate = d.lastJobs / time.Since(start).Seconds()
	return map[string]float64{"jobs_per_s": d.lastRate}
}

func (d *driver) pickup(count int) map[string]float64 {
	micros := make([]float64, count)
	for i := range micros {
		start := time.Now()
		d.sendOneRequest()
		d.awaitHandled()
		micros[i] = float64(time.Since(start).Microseconds())
	}
	slices.Sort(micros)
	return map[string]float64{"p50_us": micros[count/2], "p99_us": micros[count*99/100]}
}

func (d *driver) round(scale int) map[string]float64 {
	if d.name == "pickup" {
		return d.pickup(samples / scale)
	}
	return d.throughput(roundTime / time.Duration(scale))
}

func main() {
	must(rand.Read(noise))
	port, chosen := os.Args[1], os.Args[2:]
	warmUp := must(time.ParseDuration(os.Getenv("WARM_UP") + "s"))
	var drivers []*driver
	for _, shape := range shapes {
		if len(chosen) > 0 && !slices.Contains(chosen, shape.name) {
			continue
		}
		d := &driver{shape: shape, caughtUp: make(chan struct{}, 1)}
		d.rig = startRig(port, shape.name, shape, d.onJob)
		if shape.name == "cold_start" {
			fmt.Printf("river\tcold_start_jobs_per_s\t%.0f\n", d.coldStart())
			check(d.rig.client.Stop(ctx))
		} else {
			drivers = append(drivers, d)
		}
	}
	for start := time.Now(); len(drivers) > 0 && time.Since(start) < warmUp; {
		for _, d := range drivers {
			d.round(warmUpScale)
		}
	}
	for _, d := range drivers {
		rounds := []map[string]float64{d.round(1), d.round(1), d.round(1)}
		for _, figure := range slices.Sorted(maps.Keys(rounds[0])) {
			values := []float64{rounds[0][figure], rounds[1][figure], rounds[2][figure]}
			slices.Sort(values)
			fmt.Printf("river\t%s_%s\t%.0f\n", d.name, figure, values[1])
		}
	}
}
