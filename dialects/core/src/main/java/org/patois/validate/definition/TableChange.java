package org.patois.validate.definition;

import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Catalog;
import org.patois.catalog.TableDefinition;

/**
 * The outcome of validating one action of ALTER TABLE.
 *
 * @param row a row of the new table, over one of the old
 * @param checked the foreign keys that must hold afterwards
 * @param refusal why the table must be empty, if it must
 */
public record TableChange(
    Catalog catalog,
    TableDefinition before,
    TableDefinition after,
    List<RexNode> row,
    List<Relationship> checked,
    @Nullable String refusal) {}
