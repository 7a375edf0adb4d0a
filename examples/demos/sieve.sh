# A prime sieve of goroutines and channels
class=PrimeSieve
say "Each prime gets a goroutine, and every number passes down the chain through unbuffered channels."
classpath=$classpath:$agent_jar plain "the same API on the JDK's own threads"
agent "" "a send hands its value, and then its P, to the receiver" goroutinesCreated threadsCreated
