package org.kbuildlint.rules.checks;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.Entry;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Names;
import org.kbuildlint.kconfig.syntax.Property;
import org.kbuildlint.kconfig.syntax.Statement;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/** A {@code select}, an {@code imply} or a choice's {@code default} that conf cannot act on. */
final class IneffectiveSelect implements Check {
  static final String KEY = "ineffective-select";

  @Override
  public List<Finding> findings(Analysis analysis) {
    Map<Location, Finding> findings = new LinkedHashMap<>();
    // A symbol may be a choice's member on one architecture, and a plain one on another.
    Set<Location> effective = new HashSet<>();
    List<KconfigModel> models =
        analysis.project().variants().stream().map(Variant::model).distinct().toList();
    for (KconfigModel model : models) {
      for (Entry entry : model.entries()) {
        for (Property line : entry.statement().properties) {
          if (namesSymbol(entry, line, model)) {
            findingOn(entry, line, model)
                .ifPresentOrElse(
                    finding -> findings.putIfAbsent(line.location(), finding),
                    () -> effective.add(line.location()));
          }
        }
      }
    }
    return findings.values().stream()
        .filter(finding -> !effective.contains(finding.location()))
        .filter(finding -> !finding.location().path().startsWith(Project.KERNEL_LABEL))
        .toList();
  }

  /** A name that nothing declares is left to {@code undefined-symbol}. */
  private static boolean namesSymbol(Entry entry, Property line, KconfigModel model) {
    boolean isChoicesDefault =
        line.kind() == Property.Kind.DEFAULT && entry.statement().kind == Statement.Kind.CHOICE;
    return entry.statement().symbol() != Names.NONE
        && (line.isSelectOrImply() || isChoicesDefault)
        && (line.value() instanceof Expr.Constant
            || line.value() instanceof Expr.Ref ref && model.find(ref.name()) != null);
  }

  private static Optional<Finding> findingOn(Entry entry, Property line, KconfigModel model) {
    String name = line.value().toString();
    String keyword = line.kind().name().toLowerCase(Locale.ROOT);
    return (line.isSelectOrImply()
            ? Optional.ofNullable(model.find(name)).flatMap(IneffectiveSelect::whyNotSelectable)
            : Optional.of("is no member of this choice")
                .filter(fault -> model.hasAllFiles() && !isWithin(entry, model.find(name))))
        .filter(fault -> !model.isOpaque() && !model.isDoubtful(name))
        .map(
            fault ->
                new Finding(
                    KEY,
                    line.location(),
                    entry.statement().text + " " + keyword + " " + name,
                    // Most versions of conf take any visible symbol as the default, and then set no
                    // member.
                    "\"%s %s\" %s: %s %s"
                        .formatted(
                            keyword,
                            name,
                            line.isSelectOrImply() ? "has no effect" : "picks no member",
                            name,
                            fault),
                    model.definitionsOf(name).stream()
                        .map(place -> new Note(place, name + " is defined here"))
                        .toList(),
                    List.of(),
                    name + " " + fault));
  }

  private static Optional<String> whyNotSelectable(Symbol target) {
    if (target.choice() != null) {
      return Optional.of(
          "is a member of a choice, which only the user or the choice's default picks");
    }
    return Optional.of("is no bool or tristate").filter(fault -> target.type().isText());
  }

  private static boolean isWithin(Entry choice, @Nullable Symbol symbol) {
    return symbol != null
        && symbol.entries().stream()
            .flatMap(entry -> Stream.ofNullable(entry.choice()))
            .anyMatch(outer -> outer.defined() == choice.defined());
  }
}
