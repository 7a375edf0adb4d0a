package gmp.explore.report;

import gmp.explore.control.Ending;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A failed schedule as one page with no script: a column for each thread, a row for each turn. */
public final class Page {
  private static final String TEMPLATE =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <title>%1$s - gmp explore</title>
      <style>
        :root { color-scheme: light dark; }
        body { font: 15px/1.4 system-ui, sans-serif; margin: 2em; }
        h1 { font-size: 1.3em; overflow-wrap: anywhere; }
        table { border-collapse: separate; border-spacing: 4px; }
        thead th { position: sticky; top: 0; background: Canvas; text-align: left; padding: 4px 10px; }
        tbody th { font-weight: normal; text-align: right; opacity: .7; white-space: nowrap; }
        td { min-width: 6em; padding: 6px 10px; border-left: 2px solid #8884; }
        td.turn { background: #8882; border-left: 4px solid #888; }
        td.preempted { background: #f903; border-left-color: #e80; }
        td.last { background: #f333; border-left-color: #d22; }
        td code { display: block; font-size: .85em; }
        pre { overflow-x: auto; }
      </style>
      <h1>%1$s</h1>
      %2$s
      </html>
      """;

  private Page() {}

  /** The page for a replay that failed. */
  public static String of(Explanation explanation, Ending ending, String token) {
    List<Turn> turns = explanation.turns(ending);
    Map<Integer, String> threads = new LinkedHashMap<>();
    for (Turn turn : turns) {
      threads.put(turn.id(), turn.thread());
    }
    StringBuilder body = new StringBuilder("<p>" + explanation.summary(ending));
    body.append(". Time runs downwards. Each box is a thread's turn, and says how it ended.</p>\n");
    body.append("<table>\n<thead><tr><th>Turn</th><th>Clock</th>");
    for (String thread : threads.values()) {
      body.append("<th>").append(escape(thread)).append("</th>");
    }
    body.append("</tr></thead>\n<tbody>\n");
    List<Integer> columns = new ArrayList<>(threads.keySet());
    for (int i = 0; i < turns.size(); i++) {
      Turn turn = turns.get(i);
      String kind = i == turns.size() - 1 ? " last" : turn.preempted() ? " preempted" : "";
      int column = columns.indexOf(turn.id());
      body.append("<tr><th>" + (i + 1) + "</th><th>" + Words.seconds(turn.nanos()) + "</th>")
          .append("<td></td>".repeat(column))
          .append("<td class=\"turn" + kind + "\">" + escape(turn.operation()))
          .append("<code>" + escape(turn.place()) + "</code></td>")
          .append("<td></td>".repeat(columns.size() - column - 1))
          .append("</tr>\n");
    }
    body.append("</tbody>\n</table>\n")
        .append("<pre>" + escape(String.join("\n", explanation.details(ending))) + "</pre>\n")
        .append("<p>To run it again, give <code>explore</code> the option <code>--replay ")
        .append(token + "</code></p>");
    return TEMPLATE.formatted(escape(Explanation.headline(ending)), body);
  }

  /** The page for a search that found nothing. */
  public static String withoutFailure(String summary) {
    return TEMPLATE.formatted("No failure", "<p>" + escape(summary) + "</p>");
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
