/** Restates a query in standard nodes, for the validator of a host. See docs/host-validator.md. */
@API(status = API.Status.INTERNAL)
package org.patois.validator;

import org.apiguardian.api.API;
