/** Ends the run where the skimmer does not vouch for the text. That is no verdict: the parser gives one. */
export declare function giveUp(): void;
