// Go twins of the Java workloads: twins NAME SIZE WARM_UP_MS MEASURE_MS.
// Each does the same work as the Java class of that name, the way a Go programmer would write it.
package main

import (
	"fmt"
	"log"
	"os"
	"strconv"
	"sync"
	"time"
)

type plan struct {
	size            int
	warmUp, measure time.Duration
}

var programs = map[string]func(plan){
	"Handoff":    repeated(handoff),
	"Ring":       repeated(ring),
	"Yield":      repeated(yield),
	"Sleep":      repeated(sleep),
	"WaitNotify": repeated(waitNotify),
	"Spawn":      repeated(spawn),
	"Crowd":      repeated(crowd),
	"PingPong":   repeated(pingPong),
	"Pipeline":   repeated(pipeline),
	"FanIn":      repeated(fanIn),
	"Tree":       repeated(tree),
	"Timers":     timers,
	"Parked":     parked,
	"Ticker":     ticker,
	"Http":       httpServer,
	"BusyHttp":   busyHttpServer,
	"Hello":      func(plan) { fmt.Println(body) },
}

func main() {
	if len(os.Args) != 5 || programs[os.Args[1]] == nil {
		log.Fatal("usage: twins NAME SIZE WARM_UP_MS MEASURE_MS")
	}
	millis := func(text string) time.Duration { return time.Duration(number(text)) * time.Millisecond }
	programs[os.Args[1]](plan{number(os.Args[2]), millis(os.Args[3]), millis(os.Args[4])})
}

func number(text string) int {
	n, err := strconv.Atoi(text)
	if err != nil {
		log.Fatal(err)
	}
	return n
}

func report(metric string, value float64) { fmt.Printf("result %s %f\n", metric, value) }

func check(condition bool, complaint string) {
	if !condition {
		log.Fatal(complaint)
	}
}

// repeated runs laps as Repeated.java does, and reports the mean time of one operation.
func repeated(lap func(size, repeats int) (operations int, took time.Duration)) func(plan) {
	return func(p plan) {
		repeats := 1
		for start := time.Now(); ; {
			if _, took := lap(p.size, repeats); took < 100*time.Millisecond {
				repeats *= 2
			} else if time.Since(start) >= p.warmUp {
				break
			}
		}
		var operations int
		var total time.Duration
		for start := time.Now(); operations == 0 || time.Since(start) < p.measure; {
			count, took := lap(p.size, repeats)
			operations += count
			total += took
		}
		report("time", float64(total)/float64(operations))
	}
}

// timeTeam runs size goroutines and times their work, without their start.
func timeTeam(size int, member func(index int)) time.Duration {
	var ready, done sync.WaitGroup
	ready.Add(size)
	done.Add(size)
	begin := make(chan struct{})
	for index := range size {
		go func() {
			ready.Done()
			<-begin
			member(index)
			done.Done()
		}()
	}
	ready.Wait()
	start := time.Now()
	close(begin)
	done.Wait()
	return time.Since(start)
}
