/** to_char and to_number for numbers, whose templates are pictures such as 9,999.00. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql.picture;

import org.apiguardian.api.API;
