package org.kbuildlint.kbuild.project;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.value.Value;

/**
 * Numbers the variants of a tree in binary, so that "which architecture" is part of a condition and
 * one evaluation serves them all.
 */
final class VariantCodes {
  private final List<Condition> codes = new ArrayList<>();

  VariantCodes(Conditions conditions, int count) {
    Condition unused = Condition.TRUE;
    for (int number = 0; number < count - 1; number++) {
      Condition code = Condition.TRUE;
      for (int bit = 0; 1 << bit < count; bit++) {
        Condition atom = conditions.leading(new BuildAtom.VariantBit(bit));
        code = code.and((number >> bit & 1) == 1 ? atom : atom.not());
      }
      codes.add(code);
      unused = unused.andNot(code);
    }
    // The last takes all the spare numbers, so that what holds in every variant is simply true.
    codes.add(unused);
  }

  static Condition restrict(Condition condition, int number) {
    Condition rest = condition;
    while (!rest.isConstant() && rest.atom() instanceof BuildAtom.VariantBit bit) {
      rest = rest.when((number >> bit.position() & 1) == 1);
    }
    return rest;
  }

  /** The variants in which the condition is not plainly false. */
  Condition projection(Condition condition) {
    if (condition.isConstant() || !(condition.atom() instanceof BuildAtom.VariantBit)) {
      return Condition.of(!condition.isFalse());
    }
    return where(number -> !restrict(condition, number).isFalse());
  }

  Condition where(IntPredicate wanted) {
    Condition any = Condition.FALSE;
    for (int number = 0; number < codes.size(); number++) {
      any = wanted.test(number) ? any.or(codes.get(number)) : any;
    }
    return any;
  }

  /** A variable with a text for each variant, or null where it is not defined. */
  Environment.Given variable(IntFunction<@Nullable String> text, Environment.Origin origin) {
    Map<String, Condition> byText = new LinkedHashMap<>();
    for (int number = 0; number < codes.size(); number++) {
      if (text.apply(number) != null) {
        byText.merge(text.apply(number), codes.get(number), Condition::or);
      }
    }
    List<Value.Case> cases =
        byText.entrySet().stream()
            .map(one -> new Value.Case(one.getValue(), Value.of(one.getKey())))
            .toList();
    return new Environment.Given(
        Value.cases(cases), where(number -> text.apply(number) != null), origin, null);
  }
}
