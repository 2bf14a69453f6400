package org.kbuildlint.rules.checks;

import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.boards.LostSetting;
import org.kbuildlint.analysis.boards.LostSettings;
import org.kbuildlint.analysis.boards.Renames;
import org.kbuildlint.kconfig.board.Loss;
import org.kbuildlint.kconfig.model.Setting;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Location;

/** A line of a defconfig or fragment whose value {@code conf} does not keep, with any toolchain. */
final class IneffectiveSetting implements Check {
  public static final String KEY = "ineffective-setting";
  private static final int MAX_NAMED_BOARDS = 3;

  public IneffectiveSetting() {}

  @Override
  public List<Finding> findings(Analysis analysis) {
    analysis.progress().begin("Resolving defconfigs");
    Renames renames = new Renames(analysis.project());
    String prefix = analysis.project().dialect().prefix();
    return LostSettings.in(analysis).stream().map(lost -> finding(lost, prefix, renames)).toList();
  }

  private static Finding finding(LostSetting lost, String prefix, Renames renames) {
    Loss loss = lost.loss();
    Setting setting = loss.setting();
    Location place = setting.location();
    String ending =
        loss.evidence().isEmpty()
            ? Optional.of(setting.symbol())
                .filter(name -> loss.cause() == Loss.Cause.NO_SUCH_SYMBOL)
                .flatMap(renames::hint)
                .orElse("")
            : " (" + loss.evidence().get(0).location() + ")";
    String line =
        setting.form() == Setting.Form.NOT_SET
            ? '"' + setting.line(prefix) + '"'
            : StringUtils.abbreviate(setting.line(prefix), 100);
    String message = line + " " + loss.outcome() + scopeOf(lost) + ": " + loss.reason() + ending;
    String cause =
        loss.root()
            .map(root -> "the value of " + prefix + root + " under " + place.path())
            .orElse(place + ": " + message);
    return new Finding(
        KEY, place, prefix + setting.symbol(), message, loss.evidence(), List.of(), cause);
  }

  private static String scopeOf(LostSetting lost) {
    if (lost.isOnAll()) {
      return "";
    }
    return lost.boards().size() > MAX_NAMED_BOARDS
        ? " on " + lost.boards().size() + " boards"
        : " on " + String.join(", ", lost.boards());
  }
}
