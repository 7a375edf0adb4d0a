# A blocking call hands off its P
class=BlockingCall
say "The reader waits in the kernel for a child process (-); the worker has sums to do (#)."
plain "each has an OS thread of its own"
agent procs=1 "the only P moves to another OS thread" syscalls handoffs
agent procs=1,syscalls=off,async=off "the P waits with the reader for 100 ms" syscalls handoffs
