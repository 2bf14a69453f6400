package org.kbuildlint.cli.formats;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.kbuildlint.analysis.change.SettingChange;
import org.kbuildlint.analysis.change.UnitChange;
import org.kbuildlint.rules.Redaction;
import org.kbuildlint.source.Cause;
import org.kbuildlint.source.Note;

/**
 * What {@code diff} has found.
 *
 * @param baseline the earlier tree, in words
 * @param noun what the units are called
 * @param boards the names of all that were compared
 * @param unknown the sources that could not be compared
 */
public record DiffReport(
    String baseline,
    String noun,
    List<String> boards,
    List<UnitChange> units,
    List<SettingChange> settings,
    List<String> unknown,
    Redaction redaction) {
  public boolean isEmpty() {
    return units.isEmpty() && settings.isEmpty();
  }

  public Map<String, Object> toJson() {
    Map<String, String> keys = new HashMap<>();
    Map<String, Object> causes = new LinkedHashMap<>();
    Function<Cause, String> keyOf =
        cause ->
            keys.computeIfAbsent(
                cause.message(),
                message -> {
                  String key = "c" + (causes.size() + 1);
                  causes.put(
                      key,
                      Json.object(
                          "message",
                          redaction.apply(message),
                          "related",
                          cause.related().stream()
                              .map(
                                  note ->
                                      Json.of(
                                          new Note(
                                              note.location(), redaction.apply(note.message()))))
                              .toList()));
                  return key;
                });
    return Json.object(
        "baseline", baseline,
        "units",
            units.stream()
                .map(
                    unit ->
                        Json.object(
                            "board", unit.board().orElse(null),
                            "architectures", unit.architectures(),
                            "path", unit.path(),
                            "before", unit.before(),
                            "after", unit.after(),
                            "movedFrom", unit.movedFrom().orElse(null),
                            "cause", keyOf.apply(unit.cause().get())))
                .toList(),
        "settings",
            settings.stream()
                .map(
                    setting ->
                        Json.object(
                            "board", setting.board(),
                            "symbol", setting.symbol(),
                            "before", redaction.apply(setting.before()),
                            "after", redaction.apply(setting.after()),
                            "cause", keyOf.apply(setting.cause())))
                .toList(),
        "causes", causes,
        "unknown", unknown);
  }
}
