package gmp.agent.options;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GroupOptionsTest {
  @Test
  void theVariableOverridesOneSettingOfAGroup() throws OptionException {
    List<GroupOptions> groups =
        Options.read(
                "group.Eu.West.limit=.5, GROUP.eu.west.Weight = 3,group.b.idle,group.b.threads=x:y",
                Map.of("GMP_OPTIONS", "group.eu.west.limit=off"))
            .groups();
    assertEquals(List.of("Eu.West", "b"), groups.stream().map(GroupOptions::name).toList());
    assertEquals(Double.POSITIVE_INFINITY, groups.get(0).limit());
    assertEquals(3, groups.get(0).weight());
    assertNull(groups.get(0).idle());
    assertEquals(true, groups.get(1).idle());
    assertEquals("x:y", String.valueOf(groups.get(1).threads()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "group.a.weight=0        | for group.a.weight: expected a whole number from 1 to 10000",
        "group.a.weight=10001    | for group.a.weight",
        "group.a.limit=0         | for group.a.limit: expected a number of CPUs",
        "group.a.limit=1e3       | for group.a.limit",
        "group.a.limit=.+5       | for group.a.limit",
        "group.a.limit=NaN       | for group.a.limit",
        "group.a.limit=1.2.3     | for group.a.limit",
        "group.a.limit           | no value for group.a.limit",
        "group.a.methods=Foo     | for group.a.methods",
        "group.a.threads=x;group.a.idle=on | separate options with commas",
        "group.a.wieght=1        | expected group.NAME.threads",
        "group.weight=1          | expected group.NAME.threads",
        "group..weight=1         | bad group name",
        "group.a*.weight=1       | bad group name"
      })
  void aBadOptionIsExplained(String option, String says) {
    String message =
        assertThrows(OptionException.class, () -> Options.read(option, Map.of())).getMessage();
    assertTrue(message.contains(says), message);
  }
}
