package org.kbuildlint.analysis.boards;

import java.util.List;
import org.kbuildlint.kconfig.board.Loss;

/**
 * A line of a defconfig or fragment that does nothing.
 *
 * @param boards the names of those of the team's boards on which it does nothing
 * @param isOnAll whether no other board has the line
 */
public record LostSetting(Loss loss, List<String> boards, boolean isOnAll) {}
