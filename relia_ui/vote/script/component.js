// The presenter's side of a vote as a Streamlit component.
/* global VoteDesk */

/**
 * @param {{
 *   parentElement: HTMLElement & { desk?: VoteDesk },
 *   data: [VoteQuestion],
 *   setTriggerValue: (name: string, value: boolean) => void,
 * }} component
 */
export default function ({ parentElement, data: [asked], setTriggerValue }) {
  if (!parentElement.desk?.root.isConnected) parentElement.desk = new VoteDesk(parentElement, asked);
  parentElement.desk.asked = asked;
  parentElement.desk.reveal = () => setTriggerValue("reveal", true);
  parentElement.desk.draw();
}
