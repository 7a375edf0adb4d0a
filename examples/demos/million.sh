# A million sleeping threads
class=MillionThreads
jvm_flags=(-Xms1g -XX:MaxRAMPercentage=50)
say "The program calls new Thread(...).start() a million times, unless that proves too costly."
plain "every thread is an OS thread"
agent "" "every thread is a G" goroutinesCreated threadsCreated
