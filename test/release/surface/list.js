// Prints all that programs can use of the built checkout in the given folder, as JSON.
// It replaces functions of Node's for a time, so it has a process of its own.
import { openCheckout } from './checkout.js';
import { listCommands } from './commands.js';
import { listDeclarations } from './declarations.js';
import { Listing } from './listing.js';
import { listOptions } from './options.js';
import { fitModels, listValues } from './values.js';

const checkout = await openCheckout(process.argv[2]);
const [listing, models] = [new Listing(), fitModels(checkout)];
listDeclarations(checkout, listing);
listValues(checkout, models, listing);
await listOptions(checkout, models, listing);
await listCommands(checkout, listing);
process.stdout.write(`${listing}`);
