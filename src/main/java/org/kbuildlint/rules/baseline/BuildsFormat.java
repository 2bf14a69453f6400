package org.kbuildlint.rules.baseline;

import static org.kbuildlint.rules.baseline.StoredValues.readList;
import static org.kbuildlint.rules.baseline.StoredValues.readMap;
import static org.kbuildlint.rules.baseline.StoredValues.readText;
import static org.kbuildlint.rules.baseline.StoredValues.writeList;
import static org.kbuildlint.rules.baseline.StoredValues.writeText;
import static org.kbuildlint.rules.baseline.StoredValues.writeTexts;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.kbuildlint.analysis.change.BoardBuild;
import org.kbuildlint.analysis.change.Shipment;
import org.kbuildlint.kconfig.board.Defconfig;
import org.kbuildlint.kconfig.model.Setting;
import org.kbuildlint.source.Location;

/**
 * The stored form of {@link Builds}, within {@link HistoryFormat}. The last shipment is that of the
 * latest baseline, and is not stored twice.
 */
final class BuildsFormat {
  private BuildsFormat() {}

  static void write(DataOutput out, Builds builds) throws IOException {
    writeAll(out, builds.first().sources());
    writeList(out, builds.first().boards(), board -> writeBoard(out, board));
    writeTexts(out, builds.first().switches());
    writeList(
        out,
        builds.losses().entrySet(),
        loss ->
            writeAll(
                out,
                List.of(
                    loss.getKey().rule(),
                    loss.getKey().path(),
                    loss.getKey().board(),
                    loss.getValue())));
  }

  static Builds read(DataInput in) throws IOException {
    Shipment shipment =
        new Shipment(new TreeSet<>(readAll(in)), readList(in, () -> readBoard(in)), readSorted(in));
    Map<Loss, String> losses = new TreeMap<>();
    readList(in, () -> readAll(in))
        .forEach(
            texts -> losses.put(new Loss(texts.get(0), texts.get(1), texts.get(2)), texts.get(3)));
    return new Builds(shipment, shipment, losses, Optional.empty());
  }

  private static void writeBoard(DataOutput out, BoardBuild board) throws IOException {
    writeText(out, board.name());
    writeText(out, board.architecture());
    writeText(out, board.variant());
    writeAll(out, board.files());
    writeList(
        out,
        board.defconfig().settings(),
        setting -> {
          writeText(out, setting.location().path());
          out.writeInt(setting.location().line());
          writeText(out, setting.symbol());
          writeText(out, setting.written());
          writeText(out, setting.form().name());
        });
    writeAll(out, new TreeSet<>(board.defconfig().files()));
    out.writeBoolean(board.defconfig().isWhole());
    writeTexts(out, board.units());
    writeAll(out, board.extras());
    writeAll(out, board.included());
    writeAll(out, board.fallbacks());
    writeTexts(out, board.values());
  }

  private static BoardBuild readBoard(DataInput in) throws IOException {
    return new BoardBuild(
        readText(in),
        readText(in),
        readText(in),
        readAll(in),
        new Defconfig(
            readList(in, () -> readSetting(in)), Set.copyOf(readAll(in)), in.readBoolean()),
        readSorted(in),
        new TreeSet<>(readAll(in)),
        new TreeSet<>(readAll(in)),
        new TreeSet<>(readAll(in)),
        readSorted(in));
  }

  private static Setting readSetting(DataInput in) throws IOException {
    return new Setting(
        Location.ofLine(readText(in), in.readInt()),
        readText(in),
        readText(in),
        Setting.Form.valueOf(readText(in)));
  }

  private static void writeAll(DataOutput out, Collection<String> texts) throws IOException {
    writeList(out, texts, text -> writeText(out, text));
  }

  private static List<String> readAll(DataInput in) throws IOException {
    return readList(in, () -> readText(in));
  }

  private static SortedMap<String, String> readSorted(DataInput in) throws IOException {
    return new TreeMap<>(readMap(in, () -> readText(in)));
  }
}
