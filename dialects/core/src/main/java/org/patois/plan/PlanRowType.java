package org.patois.plan;

import java.util.List;
import org.apache.calcite.rel.type.RelDataTypeDigest;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rel.type.RelDataTypeImpl;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** A row type that builds Calcite's digest, which is slow, only if someone asks for it. */
final class PlanRowType extends RelDataTypeImpl {
  PlanRowType(List<RelDataTypeField> fields) {
    super(fields);
  }

  @Override
  public RelDataTypeDigest getDigest() {
    if (innerDigest == null) {
      computeDigest();
    }
    return super.getDigest();
  }

  @Override
  public SqlTypeName getSqlTypeName() {
    return SqlTypeName.ROW;
  }

  @Override
  protected void generateTypeString(StringBuilder text, boolean withDetail) {
    text.append("RecordType").append(getFieldList());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PlanRowType that && getFieldList().equals(that.getFieldList());
  }

  @Override
  public int hashCode() {
    return getFieldList().hashCode();
  }
}
