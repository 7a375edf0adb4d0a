# A thread-per-connection HTTP server under its own load
class=HttpServer
say "Blocking sockets on loopback, with a thread at each end of every connection."
plain "a read blocks an OS thread"
agent "" "a read parks a G" goroutinesCreated netpollWakeups
