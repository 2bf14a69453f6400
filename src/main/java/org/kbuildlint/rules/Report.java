package org.kbuildlint.rules;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.source.Problem;

/**
 * The result of a check, sorted by place.
 *
 * @param incomplete where findings may have been missed
 * @param silenced what would be a finding, but for a comment or a setting
 */
public record Report(List<Finding> findings, List<Problem> incomplete, List<Silenced> silenced) {
  static final Comparator<Finding> ORDER =
      Comparator.comparing(Finding::location)
          .thenComparing(Finding::rule)
          .thenComparing(Finding::subject)
          .thenComparing(Finding::message);

  public Report(List<Finding> findings, List<Problem> incomplete) {
    this(findings, incomplete, List.of());
  }

  /** This report with more faults, each among the findings unless something silences it. */
  public Report with(Collection<Finding> faults, Suppression suppression) {
    List<Finding> raised = new ArrayList<>();
    List<Silenced> quiet = new ArrayList<>();
    for (Finding fault : faults) {
      suppression.silencing(fault).ifPresentOrElse(quiet::add, () -> raised.add(fault));
    }
    return with(new Report(raised, List.of(), quiet));
  }

  /** This report with the faults of another. */
  public Report with(Report more) {
    return new Report(
            Stream.concat(findings.stream(), more.findings.stream()).sorted(ORDER).toList(),
            incomplete,
            silenced)
        .withSilenced(more.silenced);
  }

  public Report withSilenced(List<Silenced> more) {
    return new Report(
        findings,
        incomplete,
        Stream.concat(silenced.stream(), more.stream())
            .sorted(Comparator.comparing(Silenced::finding, ORDER))
            .toList());
  }

  /** The same with only those findings, raised or silenced, that pass a test. */
  public Report filtered(Predicate<Finding> isKept) {
    return new Report(
        findings.stream().filter(isKept).toList(),
        incomplete,
        silenced.stream().filter(one -> isKept.test(one.finding())).toList());
  }

  /** How many findings each rule has raised, the most first. */
  public Map<String, Integer> countsByRule() {
    Map<String, Integer> counts = new LinkedHashMap<>();
    findings.stream()
        .collect(
            Collectors.groupingBy(Finding::rule, TreeMap::new, Collectors.summingInt(finding -> 1)))
        .entrySet()
        .stream()
        .sorted(Comparator.comparingInt(rule -> -rule.getValue()))
        .forEach(rule -> counts.put(rule.getKey(), rule.getValue()));
    return counts;
  }

  /** One line that counts the findings of each rule. */
  public String totals() {
    int count = findings.size();
    return count
        + (count == 1 ? " finding" : " findings")
        + (count == 0
            ? ""
            : countsByRule().entrySet().stream()
                .map(rule -> rule.getValue() + " " + rule.getKey())
                .collect(Collectors.joining(", ", ": ", "")));
  }

  /** The findings, and then those that are silenced. */
  public List<Finding> faults() {
    return Stream.concat(findings.stream(), silenced.stream().map(Silenced::finding)).toList();
  }

  /** The same with all evidence worked out now, not when it is first read. */
  public Report explained() {
    return new Report(
        findings.stream()
            .map(
                one ->
                    new Finding(
                        one.rule(),
                        one.location(),
                        one.subject(),
                        one.message(),
                        List.copyOf(one.related()),
                        one.units(),
                        one.cause()))
            .toList(),
        incomplete,
        silenced);
  }
}
