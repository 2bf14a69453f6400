int schedule_init(void)
{
	return 0;
}
