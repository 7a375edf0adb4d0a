package main

import (
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
)

func timers(p plan) {
	const spacing = 50 * time.Microsecond
	period := time.Duration(p.size) * spacing
	origin := time.Now()
	var wakeUps atomic.Int64
	var running sync.WaitGroup
	running.Add(p.size)
	for i := range p.size {
		phase := time.Duration(i) * spacing
		go func() {
			running.Done()
			for {
				now := time.Now()
				delay := period - (now.Sub(origin)+period-phase)%period
				time.Sleep(delay)
				check(time.Since(now) >= delay, "woke early")
				wakeUps.Add(1)
			}
		}()
	}
	running.Wait()
	time.Sleep(p.warmUp)

	cpuBefore, before := cpuNanos(), wakeUps.Load()
	time.Sleep(p.measure)
	count := wakeUps.Load() - before
	check(count > 0, "no timer fired")
	report("cpu", float64(cpuNanos()-cpuBefore)/1e3/float64(count))
}

func cpuNanos() int64 {
	var usage syscall.Rusage
	check(syscall.Getrusage(syscall.RUSAGE_SELF, &usage) == nil, "getrusage failed")
	return usage.Utime.Nano() + usage.Stime.Nano()
}

// parked counts stacks as well as the heap, since a JVM keeps parked stacks in its heap.
func parked(p plan) {
	live := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc + stats.StackInuse)
	}
	var running, done sync.WaitGroup
	running.Add(p.size)
	done.Add(p.size)
	release := make(chan struct{})
	before := live()
	for range p.size {
		go func() {
			running.Done()
			<-release
			done.Done()
		}()
	}
	running.Wait()
	after := live()
	check(runtime.NumGoroutine() > p.size, "a goroutine ended while it should be parked")
	close(release)
	done.Wait()
	report("heap", (after-before)/float64(p.size))
}

var sink atomic.Uint64

func ticker(p plan) {
	lateness(p.size, p.warmUp)
	sorted := lateness(p.size, p.measure)
	report("p99", float64(sorted[int(math.Ceil(float64(len(sorted))*0.99))-1])/1e6)
	report("median", float64(sorted[len(sorted)/2])/1e6)
}

func compute(state uint64) uint64 {
	for range 10_000 {
		state = state*6364136223846793005 + state>>33
	}
	return state
}

func lateness(busyCount int, length time.Duration) []time.Duration {
	start := time.Now()
	var busy sync.WaitGroup
	busy.Add(busyCount)
	for range busyCount {
		go func() {
			defer busy.Done()
			state := uint64(1)
			for time.Since(start) < length {
				state = compute(state)
			}
			sink.Add(state)
		}()
	}
	var late []time.Duration
	for len(late) == 0 || time.Since(start) < length {
		asleep := time.Now()
		time.Sleep(time.Millisecond)
		late = append(late, time.Since(asleep)-time.Millisecond)
	}
	busy.Wait()
	slices.Sort(late)
	check(late[0] >= 0, "woke early")
	return late
}
