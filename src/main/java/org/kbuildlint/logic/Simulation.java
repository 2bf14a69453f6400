package org.kbuildlint.logic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/**
 * The values of a circuit under inputs that change. A variable is an input, or stands for a
 * literal: its definition. Values are worked out on demand, and kept until one that they rest on
 * changes, so a question costs only what differs from the last.
 */
public final class Simulation {
  /** In place of a definition. An input is false until it is set. */
  public static final int INPUT = 0;

  private static final byte UNKNOWN = 0;
  private static final byte FALSE = 1;
  private static final byte TRUE = 2;
  private static final byte IN_PROGRESS = 3;
  private static final int NO_READER = 0;
  private static final int LAST_READER = -1;

  final Circuit circuit;
  private final ToIntFunction<Object> definer;
  private final BitSet setInputs = new BitSet();
  private final BitSet defined = new BitSet();
  private int[] definitions = {};
  private byte[] values = {};

  // Each node has a list of those that have read it. A reader is twice a node, plus which operand.
  private int[] firstReader = {};
  private int[] nextReader = {};

  /** The definer is asked once for each variable that comes to matter, and gets its name. */
  public Simulation(Circuit circuit, ToIntFunction<Object> definer) {
    this.circuit = circuit;
    this.definer = definer;
    makeRoom();
    values[SatSolver.TRUE] = TRUE;
  }

  private void makeRoom() {
    if (values.length < circuit.size()) {
      int room = circuit.size() + circuit.size() / 2;
      definitions = Arrays.copyOf(definitions, room);
      values = Arrays.copyOf(values, room);
      firstReader = Arrays.copyOf(firstReader, room);
      nextReader = Arrays.copyOf(nextReader, 2 * room);
    }
  }

  /** What a variable or its negative stands for, or {@link #INPUT}. */
  int meaningOf(int literal) {
    return Integer.signum(literal) * definitionOf(Math.abs(literal));
  }

  private int definitionOf(int variable) {
    if (!defined.get(variable)) {
      int definition = definer.applyAsInt(circuit.nameOf(variable));
      makeRoom();
      definitions[variable] = definition;
      defined.set(variable);
    }
    return definitions[variable];
  }

  /**
   * Whether the literal holds under the inputs as they are.
   *
   * @throws LimitException if it rests on a variable that rests on itself
   */
  boolean holds(int literal) {
    makeRoom();
    return valueOf(literal);
  }

  private boolean valueOf(int literal) {
    int node = Math.abs(literal);
    byte value = values[node];
    if (value == IN_PROGRESS) {
      throw new LimitException("the definitions are circular");
    }
    if (value == UNKNOWN) {
      values[node] = IN_PROGRESS;
      try {
        value = compute(node) ? TRUE : FALSE;
      } finally {
        values[node] = value;
      }
    }
    return value == TRUE == literal > 0;
  }

  private boolean compute(int node) {
    if (circuit.isConjunction(node)) {
      return read(circuit.shallowOperand(node), 2 * node)
          && read(circuit.deepOperand(node), 2 * node + 1);
    }
    int definition = definitionOf(node);
    return definition == INPUT ? setInputs.get(node) : read(definition, 2 * node);
  }

  private boolean read(int literal, int reader) {
    boolean value = valueOf(literal);
    if (nextReader[reader] == NO_READER) {
      int node = Math.abs(literal);
      nextReader[reader] = firstReader[node] == NO_READER ? LAST_READER : firstReader[node];
      firstReader[node] = reader;
    }
    return value;
  }

  /** Returns whether that is a change. */
  boolean set(int input, boolean value) {
    if (setInputs.get(input) == value) {
      return false;
    }
    setInputs.set(input, value);
    forget(input);
    return true;
  }

  List<Integer> trueInputs() {
    return setInputs.stream().boxed().collect(Collectors.toCollection(ArrayList::new));
  }

  void clearInputs() {
    for (int input = setInputs.nextSetBit(0); input >= 0; input = setInputs.nextSetBit(input)) {
      set(input, false);
    }
  }

  private void forget(int node) {
    values[node] = UNKNOWN;
    int reader = firstReader[node];
    firstReader[node] = NO_READER;
    while (reader > NO_READER) {
      int next = nextReader[reader];
      nextReader[reader] = NO_READER;
      forget(reader / 2);
      reader = next;
    }
  }
}
