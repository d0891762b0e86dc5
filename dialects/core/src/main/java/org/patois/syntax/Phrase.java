package org.patois.syntax;

import java.util.Arrays;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.util.Litmus;
import org.jspecify.annotations.Nullable;

/**
 * A call for which Calcite has no class. A subclass hands its parts to this constructor, gives each
 * an accessor, and writes itself. Operands, copies and equality follow from the parts.
 *
 * <p>A part is a node, a list or record that may hold nodes, or a plain value. The operands are the
 * nodes among them, in order. Copies are made through the subclass's constructor that takes exactly
 * the parts and then the span.
 */
public abstract class Phrase extends SqlCall implements Node {
  /** What an operand must be, which decides how a standard node in its place is read. */
  public enum Role {
    VALUE,
    QUERY,
    TABLE
  }

  private final Span span;
  private final int depth;
  private @Nullable Object[] parts;

  protected Phrase(Span span, @Nullable Object... parts) {
    super(span.pos());
    this.span = span;
    this.parts = parts;
    this.depth = Parts.depthAbove(parts);
  }

  /** A part, as the type that the constructor declares for it. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"})
  protected final <T> T part(int index) {
    return (T) parts[index];
  }

  protected Role roleOf(SqlNode operand) {
    return Role.VALUE;
  }

  /** The name of the node's operator, which is also its key in a profile's table of precedence. */
  protected String operatorName() {
    return getKind() == SqlKind.OTHER ? getClass().getSimpleName() : getKind().name();
  }

  /** The operand after which a column of this node is named, if it has no name of its own. */
  public @Nullable SqlNode namesake() {
    return null;
  }

  /** Whether its text has an open end, and so may need parentheses as another's operand. */
  protected boolean isOpen() {
    return false;
  }

  @Override
  public final Span span() {
    return span;
  }

  /** How many levels of expressions it has, those of a SELECT aside. */
  final int depth() {
    return depth;
  }

  @Override
  public SqlKind getKind() {
    return SqlKind.OTHER;
  }

  @Override
  public SqlOperator getOperator() {
    return Parts.operator(operatorName(), getKind(), span, this::with);
  }

  @Override
  public final List<SqlNode> getOperandList() {
    return Parts.nodes(parts);
  }

  @Override
  public final void setOperand(int index, @Nullable SqlNode operand) {
    @Nullable SqlNode[] operands = getOperandList().toArray(SqlNode[]::new);
    operands[index] = operand;
    parts = with(operands, span).parts;
  }

  /** A copy with other operands. */
  final Phrase with(@Nullable SqlNode[] operands, Span place) {
    return Parts.copy(getClass(), parts, operands, place);
  }

  @Override
  public final void validate(SqlValidator validator, SqlValidatorScope scope) {
    throw StockValidation.notRewritten();
  }

  @Override
  public final void unparse(SqlWriter writer, int leftPrec, int rightPrec) {
    Printer.unparse(this, writer, leftPrec, rightPrec);
  }

  @Override
  public final boolean equalsDeep(@Nullable SqlNode other, Litmus litmus) {
    return Parts.verdict(
        other instanceof Phrase that
            && getClass() == that.getClass()
            && Parts.equal(Arrays.asList(parts), Arrays.asList(that.parts)),
        this,
        other,
        litmus);
  }
}
