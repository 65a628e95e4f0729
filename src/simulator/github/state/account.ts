export interface Account {
  id: number;
  login: string;
  deleted: boolean;
}
