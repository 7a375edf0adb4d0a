package gmp.agent.bytecode.buddy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * A jar held in memory, as the build writes it: every file deflated, and no comment. {@link
 * ZipFile} would need a temporary file, and a stream would inflate thousands of unused classes.
 */
final class InnerJar {
  private final byte[] zip;

  /** Where each file's record is in the central directory. */
  private final Map<String, Integer> records = new HashMap<>();

  InnerJar(ZipFile outer, String name) throws IOException {
    ZipEntry entry = outer.getEntry(name);
    if (entry == null) {
      throw new FileNotFoundException(name);
    }
    zip = new byte[(int) entry.getSize()];
    try (InputStream in = outer.getInputStream(entry)) {
      int end = in.readNBytes(zip, 0, zip.length) - ZipFile.ENDHDR;
      if (end < 0 || int32(end) != ZipFile.ENDSIG) {
        throw new ZipException(name + " is damaged");
      }
      for (int at = int32(end + ZipFile.ENDOFF); at < end; ) {
        int nameLength = int16(at + ZipFile.CENNAM);
        records.put(new String(zip, at + ZipFile.CENHDR, nameLength, UTF_8), at);
        at += ZipFile.CENHDR + nameLength + int16(at + ZipFile.CENEXT) + int16(at + ZipFile.CENCOM);
      }
    }
  }

  /** A file's contents, or null if there is none such. Any thread may call this. */
  byte @Nullable [] read(String name) {
    Integer at = records.get(name);
    if (at == null) {
      return null;
    }
    int local = int32(at + ZipFile.CENOFF);
    int data =
        local + ZipFile.LOCHDR + int16(local + ZipFile.LOCNAM) + int16(local + ZipFile.LOCEXT);
    byte[] contents = new byte[int32(at + ZipFile.CENLEN)];
    Inflater inflater = new Inflater(true);
    try {
      inflater.setInput(zip, data, zip.length - data);
      if (inflater.inflate(contents) < contents.length) {
        throw new DataFormatException("it ends early");
      }
      return contents;
    } catch (DataFormatException e) {
      throw new IllegalStateException(name + " is damaged", e);
    } finally {
      inflater.end();
    }
  }

  private int int16(int at) {
    return (zip[at] & 0xff) | ((zip[at + 1] & 0xff) << 8);
  }

  private int int32(int at) {
    return int16(at) | (int16(at + 2) << 16);
  }
}
