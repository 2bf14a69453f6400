package org.kbuildlint.rules;

import java.util.List;
import org.kbuildlint.analysis.Suggestion;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.rules.RuleInfo.InGate;

/** The description of every rule. */
public final class RuleCatalog {
  private static final List<String> KEYS = List.copyOf(Linter.CHECKS.keySet());

  private final List<RuleInfo> rules = KEYS.stream().map(RuleInfo::load).toList();

  private RuleCatalog() {}

  public static RuleCatalog load() {
    return new RuleCatalog();
  }

  public List<RuleInfo> all() {
    return rules;
  }

  public List<String> keys() {
    return KEYS;
  }

  /** The rules of the built-in profile. */
  public List<String> defaultKeys() {
    return rules.stream().filter(RuleInfo::isDefault).map(RuleInfo::key).toList();
  }

  /** The rules of the profile "Kbuild gate". One of them is in it only where boards are named. */
  public List<String> gateKeys(boolean hasBoards) {
    return rules.stream()
        .filter(rule -> rule.gate() == InGate.YES || hasBoards && rule.gate() == InGate.WITH_BOARDS)
        .map(RuleInfo::key)
        .toList();
  }

  /** Throws {@link UsageException} for a key that names no rule. */
  public RuleInfo get(String key) {
    if (!KEYS.contains(key)) {
      throw new UsageException(
          "there is no rule '"
              + key
              + "'; the rules are "
              + String.join(", ", KEYS)
              + Suggestion.among(key, KEYS));
    }
    return rules.get(KEYS.indexOf(key));
  }
}
