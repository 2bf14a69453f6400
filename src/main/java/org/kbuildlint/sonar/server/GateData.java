package org.kbuildlint.sonar.server;

import com.google.gson.Gson;
import java.util.Map;

/**
 * What the scanner tells {@link NewFindings} about a file or the project. One jar writes it and
 * reads it, within one analysis.
 *
 * @param newFindings how many findings the baseline lacks, accepted or not
 * @param issues by the key of their rule; none for the project
 */
public record GateData(int newFindings, Map<String, IssueCounts> issues) {
  /**
   * The issues of one rule in one file.
   *
   * @param acceptable those of new findings that leave the gate's count if they are accepted
   * @param others the rest that the server may show
   */
  public record IssueCounts(int acceptable, int others) {
    public IssueCounts plus(IssueCounts more) {
      return new IssueCounts(acceptable + more.acceptable, others + more.others);
    }

    /**
     * How many of the acceptable issues are certain to be among the accepted ones. Both bounds are
     * needed, since the server may have dropped some issues.
     */
    int certainlyAccepted(int accepted, int open) {
      return Math.max(0, Math.min(accepted - others, acceptable - open));
    }
  }

  public String toJson() {
    return new Gson().toJson(this);
  }

  static GateData fromJson(String json) {
    return new Gson().fromJson(json, GateData.class);
  }
}
