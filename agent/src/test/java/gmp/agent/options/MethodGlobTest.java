package gmp.agent.options;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MethodGlobTest {
  private static List<MethodGlob> parse(String args) throws OptionException {
    return Options.parse(args, Map.of()).blocking();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "blocking=a.Store#read:b.*#*",
        " BLOCKING = 'a.Store # read' :: b.*#* : ",
        "blocking=a/Store#read(),blocking=b.*#*",
        "blocking=a.Store::read:b.*::*"
      })
  void spellingsOfTheSamePatterns(String args) throws OptionException {
    assertEquals("[a.Store#read, b.*#*]", parse(args).toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "blocking=com.acme.Store.read | expected '#' before the method",
        "blocking=a.Store#read:write | bad value 'write'",
        "blocking=a.Store#read(int, int) | leave out the parameters",
        "blocking=a.Store#<init> | a constructor",
        "blocking=a.Store::new | a constructor",
        "blocking=a.Store# | expected CLASS#METHOD",
        "blocking=#read | expected CLASS#METHOD",
        "blocking=a.Store#read;b.Store#read | separated by ':'",
        "blocking=a.Store#read,b.Store#read | with ':', not ','",
        "blocking=a.Store#read procs=2 | separate options with commas",
        "blocking | no value for blocking"
      })
  void anErrorNamesItsCause(String args, String cause) {
    String message = assertThrows(OptionException.class, () -> parse(args)).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Test
  void namesMatchWholeAndWithLetterCase() throws OptionException {
    MethodGlob glob = parse("blocking=a.Store.Shelf#re?d").get(0);
    assertTrue(glob.matchesClass("a.Store$Shelf") && glob.matchesMethod("read"));
    assertFalse(glob.matchesClass("a.Store") || glob.matchesClass("a.store$Shelf"));
    assertFalse(glob.matchesMethod("readAll") || glob.matchesMethod("Read"));
  }

  @Test
  void theVariableReplacesTheFlagsPatterns() throws OptionException {
    Options options = Options.parse("blocking=a#b", Map.of("GMP_OPTIONS", "blocking="));
    assertEquals(List.of(), options.blocking());
  }
}
