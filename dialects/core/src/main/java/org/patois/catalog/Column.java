package org.patois.catalog;

import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.syntax.Definition;
import org.patois.syntax.OnConflict;
import org.patois.type.Collation;
import org.patois.type.DataType;

/**
 * A column of a table.
 *
 * @param declaredType the type as written, which in SQLite gives the affinity
 * @param expression the default, or for a computed column its value over the table's row
 * @param notNull what a NULL leads to; null where it is allowed
 * @param writtenType the type with its modifiers, for metadata
 * @param source the text of the expression, for metadata
 * @param counter the sequence that a serial or identity column owns
 */
public record Column(
    String name,
    DataType type,
    String declaredType,
    Collation collation,
    Definition.Generation generation,
    @Nullable RexNode expression,
    @Nullable OnConflict notNull,
    boolean hidden,
    String writtenType,
    @Nullable String source,
    @Nullable Sequence counter) {

  /** A column with no constraints and no default. */
  public static Column plain(String name, DataType type, String declaredType, Collation collation) {
    return new Column(
        name,
        type,
        declaredType,
        collation,
        Definition.Generation.NONE,
        null,
        null,
        false,
        declaredType,
        null,
        null);
  }

  public Column generated(Definition.Generation how, @Nullable RexNode value) {
    return new Column(
        name,
        type,
        declaredType,
        collation,
        how,
        value,
        notNull,
        hidden,
        writtenType,
        value == null ? null : source,
        counter);
  }

  public Column required(@Nullable OnConflict onNull) {
    return new Column(
        name,
        type,
        declaredType,
        collation,
        generation,
        expression,
        onNull,
        hidden,
        writtenType,
        source,
        counter);
  }

  public Column written(String typeText, @Nullable String expressionText) {
    return new Column(
        name,
        type,
        declaredType,
        collation,
        generation,
        expression,
        notNull,
        hidden,
        typeText,
        expressionText,
        counter);
  }

  public Column owning(@Nullable Sequence own) {
    return new Column(
        name,
        type,
        declaredType,
        collation,
        generation,
        expression,
        notNull,
        hidden,
        writtenType,
        source,
        own);
  }

  public Column named(String other) {
    return new Column(
        other,
        type,
        declaredType,
        collation,
        generation,
        expression,
        notNull,
        hidden,
        writtenType,
        source,
        counter);
  }

  public boolean isComputed() {
    return generation == Definition.Generation.COMPUTED;
  }

  public boolean isIdentity() {
    return generation == Definition.Generation.IDENTITY_ALWAYS
        || generation == Definition.Generation.IDENTITY_BY_DEFAULT;
  }

  /** The value where a statement gives none. */
  public RexNode defaultValue() {
    return expression == null || isComputed() ? Exprs.constant(null, type) : expression;
  }
}
