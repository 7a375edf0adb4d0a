@file:JvmName("CoroutineChecks")

package gmp.compatibility.kotlin

import gmp.testing.Check
import gmp.testing.Probe
import java.util.concurrent.CyclicBarrier
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.asContextElement
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.delay
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.runInterruptible
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeoutOrNull
import org.junit.jupiter.api.Assertions.assertEquals
import org.junit.jupiter.api.Assertions.assertNull

/** A loop that suspends compiles to one with two entries, which Java's compiler never emits. */
@Check
fun aPipelineOfChannelsKeepsEveryItem(): Unit =
    runBlocking(Dispatchers.Default) {
      val numbers = Channel<Int>()
      val squares = Channel<Long>(4)
      launch {
        for (n in 1..10_000) numbers.send(n)
        numbers.close()
      }
      repeat(8) {
        launch {
          Probe.assertGoroutine()
          for (n in numbers) squares.send(n.toLong() * n)
        }
      }
      var sum = 0L
      repeat(10_000) { sum += squares.receive() }
      assertEquals(333_383_335_000L, sum)
    }

/** The dispatcher finds its own workers by casting the current thread. */
@Check
fun theIoDispatcherGrowsForBlockingWork(): Unit = runBlocking {
  val allBlocked = CyclicBarrier(50)
  val workers =
      List(50) {
        async(Dispatchers.IO) {
          Probe.assertGoroutine()
          allBlocked.await()
          Thread.currentThread()
        }
      }
  assertEquals(50, workers.awaitAll().toSet().size)
}

@Check
fun aThreadLocalFollowsItsCoroutine(): Unit = runBlocking {
  val local = ThreadLocal<Int>()
  repeat(1000) { index ->
    launch(Dispatchers.Default + local.asContextElement(index)) {
      delay(2)
      withContext(Dispatchers.IO) { assertEquals(index, local.get()) }
    }
  }
}

@Check
fun timeOutsCancelBusyAndBlockedWork(): Unit = runBlocking {
  val busy = withTimeoutOrNull(50) { withContext(Dispatchers.Default) { while (isActive) {} } }
  assertNull(busy)
  val blocked =
      withTimeoutOrNull(50) { runInterruptible(Dispatchers.IO) { Thread.sleep(Long.MAX_VALUE) } }
  assertNull(blocked)
}
