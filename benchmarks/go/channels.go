package main

import "time"

func pingPong(_, repeats int) (int, time.Duration) {
	ping, pong := make(chan int), make(chan int)
	start := time.Now()
	go func() {
		for range repeats {
			pong <- <-ping + 1
		}
	}()
	for i := range repeats {
		ping <- i
		check(<-pong == i+1, "a wrong answer")
	}
	return 2 * repeats, time.Since(start)
}

func pipeline(stages, repeats int) (int, time.Duration) {
	const buffer = 64
	start := time.Now()
	source := make(chan int, buffer)
	go func() {
		for i := range repeats {
			source <- i
		}
	}()
	last := source
	for range stages {
		in, out := last, make(chan int, buffer)
		go func() {
			for range repeats {
				out <- <-in + 1
			}
		}()
		last = out
	}
	for i := range repeats {
		check(<-last == i+stages, "an item came out of order")
	}
	return (stages + 1) * repeats, time.Since(start)
}

func fanIn(producers, repeats int) (int, time.Duration) {
	var channels [4]chan int
	check(producers == len(channels), "the select has four cases")
	start := time.Now()
	for producer := range channels {
		channel := make(chan int)
		channels[producer] = channel
		go func() {
			for i := range repeats {
				channel <- i
			}
		}()
	}
	items, sum := producers*repeats, 0
	for range items {
		select {
		case item := <-channels[0]:
			sum += item
		case item := <-channels[1]:
			sum += item
		case item := <-channels[2]:
			sum += item
		case item := <-channels[3]:
			sum += item
		}
	}
	check(sum == items*(repeats-1)/2, "an item was lost or came twice")
	return items, time.Since(start)
}

const fanOut = 10

func tree(leaves, repeats int) (int, time.Duration) {
	start := time.Now()
	for range repeats {
		check(treeSum(0, leaves) == leaves*(leaves-1)/2, "a leaf was lost or counted twice")
	}
	return (leaves - 1) * fanOut / (fanOut - 1) * repeats, time.Since(start)
}

func treeSum(first, leaves int) int {
	if leaves == 1 {
		return first
	}
	sums := make(chan int, fanOut)
	share := leaves / fanOut
	for child := range fanOut {
		go func() { sums <- treeSum(first+child*share, share) }()
	}
	total := 0
	for range fanOut {
		total += <-sums
	}
	return total
}
