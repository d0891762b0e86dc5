package org.patois.standard.node;

import org.apache.calcite.rel.RelNode;

/** A node of the PATOIS convention, or one that will become that: our own operators run it. */
interface FragmentNode extends RelNode {
  Fragment fragment();
}
