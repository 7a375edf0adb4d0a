package gmp.agent.jdk;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Linux's file of this process's memory, where a bad address gives an error, and never a crash. */
final class ProcessMemory extends RandomAccessFile {
  ProcessMemory() throws IOException {
    super("/proc/self/mem", "r");
  }

  long word(long address) throws IOException {
    return at(address).getLong();
  }

  ByteBuffer at(long address) throws IOException {
    byte[] bytes = new byte[Long.BYTES];
    seek(address);
    readFully(bytes);
    return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
  }
}
