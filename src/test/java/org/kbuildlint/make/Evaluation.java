package org.kbuildlint.make;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.kbuildlint.logic.Atom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Value;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Evaluates a Makefile over three symbols: the tristates A and B, and the bool C. */
final class Evaluation implements Host {
  record Has(String symbol, String value) implements Atom {}

  private final SourceTree tree;
  final Make make;

  Evaluation(SourceTree tree) {
    this.tree = tree;
    Conditions conditions = new Conditions();
    Unknowns unknowns = new Unknowns(conditions, "top");
    Environment symbols =
        name -> {
          if (!name.matches("[ABC]")) {
            return null;
          }
          Condition yes = conditions.of(new Has(name, "y"));
          Condition module = name.equals("C") ? Condition.FALSE : conditions.of(new Has(name, "m"));
          return new Environment.Given(
              Value.choice(yes, Value.of("y"), Value.of("m").when(module)),
              yes.or(module),
              Environment.Origin.ENVIRONMENT,
              unknowns);
        };
    make = new Make(this, unknowns, symbols, Condition.TRUE);
    make.read("Makefile", Condition.TRUE);
  }

  static List<Map<String, String>> settings() {
    List<Map<String, String>> all = new ArrayList<>();
    for (int i = 0; i < 18; i++) {
      Map<String, String> setting =
          new TreeMap<>(
              Map.of(
                  "A",
                  "nym".substring(i % 3, i % 3 + 1),
                  "B",
                  "nym".substring(i / 3 % 3, i / 3 % 3 + 1),
                  "C",
                  i < 9 ? "n" : "y"));
      setting.values().removeIf("n"::equals);
      all.add(setting);
    }
    return all;
  }

  static List<String> under(Map<String, String> setting, List<Word> words) {
    return words.stream()
        .filter(
            word ->
                word.condition()
                    .holds(
                        atom ->
                            atom instanceof Has has && has.value.equals(setting.get(has.symbol))))
        .map(Word::text)
        .toList();
  }

  @Override
  public String absolute(String name) {
    return TreePaths.join("/tree", name);
  }

  @Override
  public Optional<List<String>> glob(String pattern) {
    return Optional.of(Globs.expand(tree, pattern));
  }

  @Override
  public Optional<ParsedMakefile> script(String name) throws IOException {
    return tree.isFile(name)
        ? Optional.of(ParsedMakefile.parse(name, tree.text(name)))
        : Optional.empty();
  }
}
