package main

import (
	"log"
	"net"
)

const body = "Hello, World!"

var response = []byte("HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\nContent-Length: 13\r\n\r\n" + body)

// httpServer parses as little as Http.java does. net/http would add work that the JVMs are spared.
func httpServer(plan) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	report("port", float64(listener.Addr().(*net.TCPAddr).Port))
	for {
		conn, err := listener.Accept()
		if err != nil {
			log.Fatal(err)
		}
		go serve(conn)
	}
}

func serve(conn net.Conn) {
	defer conn.Close()
	buffer := make([]byte, 1024)
	var lastFour uint32
	for {
		length, err := conn.Read(buffer)
		if err != nil {
			return
		}
		for _, b := range buffer[:length] {
			lastFour = lastFour<<8 | uint32(b)
			if lastFour == 0x0D0A0D0A { // The blank line that ends a request.
				if _, err := conn.Write(response); err != nil {
					return
				}
			}
		}
	}
}

func busyHttpServer(p plan) {
	for range p.size {
		go func() {
			for {
				sink.Add(compute(sink.Load()))
			}
		}()
	}
	httpServer(p)
}
