package gmp.agent.bytecode.rewrite;

import gmp.agent.jdk.internal.vm.annotation.DontInline;
import java.util.Arrays;

/** Part of a class file as it is written. ASM's own vector can be neither read nor patched. */
public final class Bytes {
  private byte[] data;
  private int size;

  public Bytes(int capacity) {
    data = new byte[capacity];
  }

  public int size() {
    return size;
  }

  @DontInline
  public void putByte(int value) {
    reserve(1);
    data[size++] = (byte) value;
  }

  @DontInline
  public void putShort(int value) {
    reserve(2);
    data[size++] = (byte) (value >> 8);
    data[size++] = (byte) value;
  }

  public void putInt(int value) {
    putShort(value >> 16);
    putShort(value);
  }

  @DontInline
  public void copy(byte[] source, int from, int to) {
    reserve(to - from);
    System.arraycopy(source, from, data, size, to - from);
    size += to - from;
  }

  public void copy(Bytes source) {
    copy(source.data, 0, source.size);
  }

  public void patchShort(int position, int value) {
    data[position] = (byte) (value >> 8);
    data[position + 1] = (byte) value;
  }

  /** Fills in the four bytes at {@code position} with the number of bytes that follow them. */
  public void patchLength(int position) {
    int length = size - position - 4;
    patchShort(position, length >> 16);
    patchShort(position + 2, length);
  }

  public byte[] toArray() {
    return size == data.length ? data : Arrays.copyOf(data, size);
  }

  private void reserve(int more) {
    if (more > data.length - size) {
      data = Arrays.copyOf(data, Math.max(size + more, 2 * size));
    }
  }
}
