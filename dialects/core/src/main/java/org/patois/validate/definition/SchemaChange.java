package org.patois.validate.definition;

import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Catalog;

/**
 * The outcome of validating CREATE or DROP.
 *
 * @param fill the plan that puts rows into a new table
 * @param clear the plan that first deletes the rows of a table that is dropped
 */
public record SchemaChange(Catalog catalog, @Nullable RelNode fill, @Nullable RelNode clear) {
  SchemaChange(Catalog catalog, @Nullable RelNode fill) {
    this(catalog, fill, null);
  }
}
