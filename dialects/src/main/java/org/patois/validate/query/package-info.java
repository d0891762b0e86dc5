/** Validates queries, and builds their plans. */
package org.patois.validate.query;
