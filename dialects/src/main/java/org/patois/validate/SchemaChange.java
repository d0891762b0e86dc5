package org.patois.validate;

import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Catalog;

/**
 * The outcome of validating CREATE or DROP.
 *
 * @param fill the plan that puts rows into a new table
 */
public record SchemaChange(Catalog catalog, @Nullable RelNode fill) {}
