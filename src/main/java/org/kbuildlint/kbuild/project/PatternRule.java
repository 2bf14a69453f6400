package org.kbuildlint.kbuild.project;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Rule;
import org.kbuildlint.make.value.StemPattern;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.TreePaths;

/**
 * A pattern rule with one target.
 *
 * @param rule null for one of Kbuild's own
 */
public record PatternRule(
    StemPattern target, Condition condition, List<Word> prerequisites, @Nullable Rule rule) {

  public boolean matches(String name) {
    return target.stemOf(matchedPartOf(name)) != null;
  }

  /** The stem of a name that the rule {@link #matches}. */
  public String stemOf(String name) {
    return Objects.requireNonNull(target.stemOf(matchedPartOf(name)), name);
  }

  /** As in make, a pattern without a slash is matched against the last name. */
  private String matchedPartOf(String name) {
    return isLocal() ? TreePaths.nameOf(name) : name;
  }

  public boolean expandsTwice() {
    return rule != null && rule.expandsTwice();
  }

  private boolean isLocal() {
    return !target.prefix().isEmpty() && !target.with("").contains("/");
  }

  public List<Word> prerequisitesOf(String name) {
    String folder = isLocal() ? name.substring(0, name.lastIndexOf('/') + 1) : "";
    List<Word> filled = withStem(prerequisites, folder, stemOf(name));
    filled.replaceAll(
        word ->
            word.text().startsWith(KbuildText.BESIDE)
                ? word.withText(
                    TreePaths.join(
                        TreePaths.folderOf(name),
                        word.text().substring(KbuildText.BESIDE.length())))
                : word);
    return filled;
  }

  public static List<Word> withStem(List<Word> patterns, String folder, String stem) {
    List<Word> filled = new ArrayList<>(patterns.size());
    for (Word word : patterns) {
      filled.add(
          word.text().indexOf('%') < 0
              ? word
              : word.withText(folder + StemPattern.of(word.text()).with(stem)));
    }
    return filled;
  }
}
