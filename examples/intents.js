// Routes messages to a team by their intent, and hands any other message to a person.
import { TextClassifier } from 'ulmus';

const EXAMPLES = {
  billing: [
    'I was charged twice this month',
    'why was my card charged again',
    'please send me the invoice for March',
    'the invoice shows the wrong amount',
    'I want a refund of the last payment',
    'my payment failed, but I was charged',
    'when will I get my refund',
  ],
  delivery: [
    'where is my parcel',
    'my parcel has not arrived yet',
    'the order arrived damaged',
    'can I change the delivery address',
    'when is the delivery of my order',
    'how do I track my order',
    'the tracking page says that the parcel is delivered',
  ],
  account: [
    'I forgot my password',
    'how do I reset the password',
    'I cannot log in to my account',
    'the app does not let me log in',
    'please delete my account',
    'change the email of my account',
    'I got no email to reset my login',
  ],
};

const pairs = Object.entries(EXAMPLES).flatMap(([team, texts]) =>
  texts.map((text) => [text, team]),
);
const model = new TextClassifier({ refusalShare: 0.1 }).fit(
  pairs.map(([text]) => text),
  pairs.map(([, team]) => team),
);

const messages = ['Charged twice, refund please', 'has my parcel arrived?', 'Who won the match?'];
for (const message of process.argv.length > 2 ? process.argv.slice(2) : messages) {
  const [team] = model.predict([message]);
  const reasons = model.explain(message, { count: 2 }).map(({ ngram }) => `"${ngram}"`);
  console.log(
    `${message} -> ${team ? `${team}, because of ${reasons.join(' and ')}` : 'a person'}`,
  );
}
