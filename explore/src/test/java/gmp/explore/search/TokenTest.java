package gmp.explore.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.explore.control.Deviation;
import gmp.explore.control.Rules;
import java.util.List;
import org.junit.jupiter.api.Test;

class TokenTest {
  private static final Token TOKEN =
      new Token(
          new Rules(-1, Rules.PATIENT, Long.MAX_VALUE, 128, Integer.MAX_VALUE),
          List.of(new Deviation(0, 1, 2), new Deviation(100_000, 1L << 40, 127)),
          0xffff,
          0,
          true);

  @Test
  void survivesItsTextWhichNeedsNoQuotes() {
    assertEquals(TOKEN, Token.parse(TOKEN.text()));
    assertTrue(TOKEN.text().matches("\\w[\\w-]*"), TOKEN.text());
  }

  @Test
  void isRefusedIfCutShortOrMistyped() {
    String text = TOKEN.text();
    for (int i = 0; i < text.length() - 1; i++) {
      String start = text.substring(0, i);
      String mistyped = start + (text.charAt(i) == 'x' ? 'y' : 'x') + text.substring(i + 1);
      assertThrows(IllegalArgumentException.class, () -> Token.parse(start));
      assertThrows(IllegalArgumentException.class, () -> Token.parse(mistyped));
    }
  }
}
