/** The syntax tree: Calcite's own query nodes, and the nodes that the dialects add to them. */
package org.patois.syntax;
