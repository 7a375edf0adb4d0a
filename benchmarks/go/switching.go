package main

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

func handoff(_, repeats int) (int, time.Duration) {
	slot := make(chan int, 1)
	return repeats, timeTeam(2, func(index int) {
		for i := range repeats {
			if index == 0 {
				slot <- i
			} else {
				check(<-slot == i, "an item came out of order")
			}
		}
	})
}

func ring(size, repeats int) (int, time.Duration) {
	turns := make([]chan int, size)
	for i := range turns {
		turns[i] = make(chan int, 1)
	}
	turns[0] <- 0
	return size * repeats, timeTeam(size, func(index int) {
		mine, next := turns[index], turns[(index+1)%size]
		for i := range repeats {
			hops := <-mine
			check(hops == i*size+index, "the token skipped a goroutine")
			next <- hops + 1
		}
	})
}

func yield(size, repeats int) (int, time.Duration) {
	return size * repeats, timeTeam(size, func(int) {
		for range repeats {
			runtime.Gosched()
		}
	})
}

func sleep(size, repeats int) (int, time.Duration) {
	const nap = 100 * time.Microsecond
	return size * repeats, timeTeam(size, func(int) {
		start := time.Now()
		for range repeats {
			time.Sleep(nap)
		}
		check(time.Since(start) >= time.Duration(repeats)*nap, "woke early")
	})
}

func waitNotify(size, repeats int) (int, time.Duration) {
	monitor := sync.NewCond(new(sync.Mutex))
	turns := 0
	took := timeTeam(size, func(player int) {
		for range repeats {
			monitor.L.Lock()
			for turns%size != player {
				monitor.Wait()
			}
			turns++
			if size == 2 {
				monitor.Signal()
			} else {
				monitor.Broadcast()
			}
			monitor.L.Unlock()
		}
	})
	check(turns == size*repeats, "a turn was lost")
	return turns, took
}

func spawn(size, repeats int) (int, time.Duration) {
	var ran atomic.Int64
	start := time.Now()
	for range repeats {
		var done sync.WaitGroup
		done.Add(size)
		for range size {
			go func() {
				ran.Add(1)
				done.Done()
			}()
		}
		done.Wait()
	}
	check(ran.Load() == int64(size*repeats), "a goroutine was lost")
	return size * repeats, time.Since(start)
}

func crowd(size, repeats int) (int, time.Duration) {
	var ran atomic.Int64
	start := time.Now()
	for range repeats {
		var gathered, done sync.WaitGroup
		gathered.Add(size)
		done.Add(size)
		for range size {
			go func() {
				gathered.Done()
				gathered.Wait()
				ran.Add(1)
				done.Done()
			}()
		}
		done.Wait()
	}
	check(ran.Load() == int64(size*repeats), "a goroutine was lost")
	return size * repeats, time.Since(start)
}
