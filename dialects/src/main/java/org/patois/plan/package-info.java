/** Validated plans: Calcite's relational and row expressions, with the nodes that dialects need. */
package org.patois.plan;
